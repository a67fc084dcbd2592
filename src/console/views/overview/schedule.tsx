import type { VNode } from 'preact';
import type { ScheduledPass } from '../../../api/types.js';
import { Refusal } from '../../parts/action.js';
import { Empty, Panel } from '../../parts/panel.js';
import { ScheduleSwitch } from '../../parts/schedule-switch.js';
import { Status } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { usePassNow } from '../../station/bookings.js';
import { useSchedule } from '../../station/queries.js';
import { useSender } from '../../station/sender.js';
import { useNow, useStation } from '../../station/store.js';
import { duration, minuteOf, quantity } from '../../text/format.js';
import { serviceCondition } from '../../text/services.js';

const ROWS = 6;

export function RunningServices(): VNode | null {
  const services = useStation((state) => state.services);
  const running = Object.entries(services ?? {}).filter(
    ([, { state, wanted }]) => state !== 'off' || wanted,
  );
  if (running.length === 0) return null;
  return (
    <Panel title="Services" href={linkTo('services')}>
      <ul class="rows">
        {running.map(([id, service]) => (
          <li key={id}>
            <b class="wide">{service.name ?? id}</b>
            <Status {...serviceCondition(service)} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Pass({ pass, nowMs }: { pass: ScheduledPass; nowMs: number }): VNode {
  const { antenna, target, service, aos, maxElDeg } = pass;
  const now = usePassNow(pass, nowMs);
  return (
    <li>
      <small>{minuteOf(aos)}</small>
      <span class="wide">
        <b>{service ?? target}</b>{' '}
        <small>
          on {antenna}, to {quantity(maxElDeg, 0, '°')}
        </small>
      </span>
      {now ? <Status {...now} /> : <small>in {duration(Date.parse(aos) - nowMs)}</small>}
    </li>
  );
}

function KeptOff({ antenna, why }: { antenna: string; why: string | null }): VNode | null {
  const sender = useSender();
  const state = useStation(({ antennas }) => antennas[antenna]?.scheduleState);
  if (state !== 'paused' && state !== 'yielding') return null;
  return (
    <li class="kept-off">
      <span class="wide">
        The schedule of {antenna}{' '}
        {state === 'paused' ? 'is paused' : `stands back${why ? `: ${why}` : ''}`}
      </span>
      <ScheduleSwitch by={sender} antenna={antenna} />
      <Refusal of={sender} />
    </li>
  );
}

export function NextPasses(): VNode {
  const { answer } = useSchedule(24);
  const nowMs = useNow();
  const passes = (answer?.passes ?? [])
    .filter(({ tracked, los }) => tracked.length > 0 && Date.parse(los) > nowMs)
    .sort((a, b) => a.aos.localeCompare(b.aos));
  return (
    <Panel title="Next passes" href={linkTo('passes')}>
      {passes.length === 0 && <Empty>{answer ? 'None in the next 24 h' : 'Not known'}</Empty>}
      <ul class="rows">
        {answer?.antennas.map(({ id, yielding }) => (
          <KeptOff key={id} antenna={id} why={yielding} />
        ))}
        {passes.slice(0, ROWS).map((pass) => (
          <Pass key={pass.antenna + pass.target + pass.aos} pass={pass} nowMs={nowMs} />
        ))}
      </ul>
    </Panel>
  );
}
