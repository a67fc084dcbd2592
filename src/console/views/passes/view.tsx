import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ScheduledPass } from '../../../api/types.js';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { Segments } from '../../parts/form.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Status } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { isLive, useBookings, usePassNow } from '../../station/bookings.js';
import { useSender } from '../../station/sender.js';
import { useSchedule } from '../../station/queries.js';
import { useNow } from '../../station/store.js';
import { capital, dateOf, duration, quantity, timeOf, words } from '../../text/format.js';
import { BookingList } from '../bookings/list.js';
import { AddPass } from './add-pass.js';
import { Hooks } from './hooks.js';
import { Timeline } from './timeline.js';
import './passes.css';

const SPANS = [
  [3, '3 h'],
  [12, '12 h'],
  [24, '24 h'],
  [72, '3 d'],
] as const;

function remarks({ status, conflictsWith, gaps, strategy, mode }: ScheduledPass): string {
  const notes = [
    status === 'removed' && 'removed',
    conflictsWith.length > 0 && `${status} for ${conflictsWith.join(', ')}`,
    mode !== 'program' && words(mode).toLowerCase(),
    strategy !== null && strategy !== 'normal' && words(strategy).toLowerCase(),
    ...new Set(gaps.map(({ reason }) => `gap: ${reason}`)),
  ];
  return capital(notes.filter(Boolean).join('; '));
}

function Row({ pass, nowMs }: { pass: ScheduledPass; nowMs: number }): VNode {
  const sender = useSender();
  const { antenna, target, aos, los, mode, status, service } = pass;
  const now = usePassNow(pass, nowMs);
  const [aosMs, losMs] = [Date.parse(aos), Date.parse(los)];
  const at = new Date((aosMs + losMs) / 2).toISOString();
  const name = `the pass of ${target} at ${timeOf(aos)}`;
  return (
    <li data-status={status}>
      <span class="pass-when">
        <b>{timeOf(aos)}</b>
        {now ? (
          <Status {...now} />
        ) : (
          <small>
            {aosMs > nowMs && dateOf(aos) === dateOf(nowMs)
              ? `in ${duration(aosMs - nowMs)}`
              : dateOf(aos)}
          </small>
        )}
      </span>
      <span class="pass-what">
        <b>{service ?? target}</b> on {antenna}
      </span>
      <span class="pass-size">
        {duration(losMs - aosMs)}, to {quantity(pass.maxElDeg, 0, '°')}
      </span>
      <small class="pass-remarks">{remarks(pass)}</small>
      {service !== null ? (
        <a class="button small" href={linkTo('bookings')}>
          Booking
        </a>
      ) : status === 'removed' ? (
        <Action
          by={sender}
          class="small"
          label={`Restore ${name}`}
          command={{ type: 'schedule-add', antenna, target, from: at, mode }}
        >
          Restore
        </Action>
      ) : (
        <Action
          by={sender}
          class="small"
          label={`Remove ${name}`}
          command={{ type: 'schedule-remove', antenna, target, at }}
        >
          Remove
        </Action>
      )}
      <Refusal of={sender} />
    </li>
  );
}

export function PassesView(): VNode {
  const [hours, setHours] = useState<number>(12);
  const { answer: schedule, problem } = useSchedule(hours);
  const nowMs = useNow();
  const passes = (schedule?.passes ?? [])
    .filter(({ los }) => Date.parse(los) > nowMs)
    .sort((a, b) => a.aos.localeCompare(b.aos));
  const later = (useBookings().answer ?? []).filter(
    (booking) => isLive(booking) && schedule && booking.from >= schedule.to,
  );
  return (
    <>
      <ViewHead title="Passes">
        <Segments label="How far ahead" options={SPANS} value={hours} onChoose={setHours} />
      </ViewHead>
      <div class="stack">
        <Problem text={problem} />
        <Panel title="Timeline" aside={<small>UTC; a bar's height is its highest elevation</small>}>
          {schedule ? <Timeline schedule={schedule} nowMs={nowMs} /> : <Empty>Not known</Empty>}
        </Panel>
        <div class="split aside-last">
          <div class="stack">
            <Panel title="Coming passes">
              {passes.length === 0 && <Empty>{schedule ? 'None is scheduled' : 'Not known'}</Empty>}
              <ul class="rows passes">
                {passes.map((pass) => (
                  <Row key={pass.antenna + pass.target + pass.los} pass={pass} nowMs={nowMs} />
                ))}
              </ul>
            </Panel>
            {later.length > 0 && (
              <Panel title="Booked beyond this span" href={linkTo('bookings')}>
                <BookingList bookings={later} />
              </Panel>
            )}
          </div>
          <div class="stack">
            <AddPass scheduled={passes} />
            <Hooks />
          </div>
        </div>
      </div>
    </>
  );
}
