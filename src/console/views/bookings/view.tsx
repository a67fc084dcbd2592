import type { VNode } from 'preact';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { ScheduleSwitch } from '../../parts/schedule-switch.js';
import { linkTo } from '../../shell/route.js';
import { isLive, useBookings, useServices } from '../../station/bookings.js';
import { useSender } from '../../station/sender.js';
import { useIds, useStation } from '../../station/store.js';
import { Book } from './book.js';
import { BookingList } from './list.js';

/** What keeps an antenna's bookings from running, or has yet to be dealt with. */
function Notice({ antenna }: { antenna: string }): VNode | null {
  const sender = useSender();
  const state = useStation(({ antennas }) => antennas[antenna]?.scheduleState);
  const failure = useStation(
    ({ alarms }) =>
      alarms.find(({ id, active }) => active && id === `${antenna}.booking-failed`)?.message,
  );
  const isKeptOff = state === 'paused' || state === 'yielding';
  if (!isKeptOff && failure === undefined) return null;
  return (
    <Panel title={`Schedule of ${antenna}`}>
      <ul class="rows notices">
        {isKeptOff && (
          <li>
            <span class="wide">
              {state === 'paused' ? 'It is paused.' : 'It is standing back.'}
            </span>
            <ScheduleSwitch by={sender} antenna={antenna} />
          </li>
        )}
        {failure !== undefined && (
          <li>
            <span class="wide">{failure}</span>
            <Action by={sender} class="small" command={{ type: 'dismiss-bookings', antenna }}>
              Dealt with
            </Action>
          </li>
        )}
      </ul>
      <Refusal of={sender} />
    </Panel>
  );
}

export function BookingsView({ item }: { item: string }): VNode {
  const { answer, problem } = useBookings();
  const { answer: services } = useServices();
  const coming = (answer ?? []).filter(isLive);
  const ended = (answer ?? []).filter((booking) => !isLive(booking)).reverse();
  return (
    <>
      <ViewHead title="Bookings" />
      <div class="split aside-last">
        <div class="stack">
          <Problem text={problem} />
          {useIds('antennas').map((id) => (
            <Notice key={id} antenna={id} />
          ))}
          <Panel title="To come" aside={<small>UTC</small>}>
            {coming.length === 0 && <Empty>{answer ? 'Nothing is booked' : 'Not known'}</Empty>}
            <BookingList bookings={coming} />
          </Panel>
          {ended.length > 0 && (
            <Panel title="Ended">
              <BookingList bookings={ended} />
            </Panel>
          )}
        </div>
        {services?.length ? (
          <Book key={item} services={services} first={item} />
        ) : (
          <Panel title="Book a service">
            <Empty>
              {services ? (
                <>
                  There is none yet. Save one under <a href={linkTo('services')}>Services</a>.
                </>
              ) : (
                'Not known'
              )}
            </Empty>
          </Panel>
        )}
      </div>
    </>
  );
}
