import type { VNode } from 'preact';
import type { ScheduleView, ScheduledPass, SpanView } from '../../../api/types.js';
import { percent, ticks } from '../../geometry/scale.js';
import { Refusal } from '../../parts/action.js';
import { ScheduleSwitch } from '../../parts/schedule-switch.js';
import { Status } from '../../parts/status.js';
import { useSender } from '../../station/sender.js';
import { dateOf, minuteOf, quantity } from '../../text/format.js';

const HOUR_MS = 3_600_000;

function Bar({
  pass,
  place,
}: {
  pass: ScheduledPass;
  place: (span: SpanView) => { left: string; width: string };
}): VNode {
  const { target, aos, los, maxElDeg, tracked } = pass;
  const height = percent(maxElDeg, -15, 90);
  const title = `${target}, ${minuteOf(aos)} to ${minuteOf(los)} UTC, to ${quantity(maxElDeg, 0, '°')}`;
  return (
    <>
      <div class="bar" title={title} style={{ ...place({ from: aos, to: los }), height }} />
      {tracked.map((span) => (
        <div key={span.from} class="bar tracked" title={title} style={{ ...place(span), height }} />
      ))}
    </>
  );
}

/**
 * A lane for each target of each antenna. Parts of a pass that will not be tracked are drawn in
 * outline.
 */
export function Timeline({ schedule, nowMs }: { schedule: ScheduleView; nowMs: number }): VNode {
  const sender = useSender();
  const spanMs = Date.parse(schedule.to) - Date.parse(schedule.from);
  const endMs = nowMs + spanMs;
  const along = (utcMs: number): string => percent(utcMs, nowMs, endMs);
  const marks = ticks(
    nowMs + spanMs / 16,
    endMs - spanMs / 30,
    spanMs > 3 * HOUR_MS ? spanMs / 12 : HOUR_MS / 4,
  );
  const place = ({ from, to }: SpanView): { left: string; width: string } => {
    const fromMs = Math.max(nowMs, Date.parse(from));
    return {
      left: along(fromMs),
      width: percent(Math.min(endMs, Date.parse(to)), fromMs, fromMs + spanMs),
    };
  };
  return (
    <div class="timeline">
      <div class="lane scale" aria-hidden="true">
        <div>
          <b>Now</b>
          {marks.map((utcMs) => (
            <small key={utcMs} style={{ left: along(utcMs) }}>
              {utcMs % (24 * HOUR_MS) === 0 ? dateOf(utcMs).slice(5) : minuteOf(utcMs)}
            </small>
          ))}
        </div>
      </div>
      {schedule.antennas.map(({ id, paused, yielding }) => {
        const passes = schedule.passes.filter(
          ({ antenna, los }) => antenna === id && Date.parse(los) > nowMs,
        );
        return (
          <div key={id}>
            <div class="buttons lane-head">
              <h3>{id}</h3>
              {paused && <Status tone="caution" word="Paused" />}
              <small class="wide">
                {!paused &&
                  (yielding
                    ? `Standing back: ${yielding}`
                    : passes.length === 0 && 'Nothing is scheduled')}
              </small>
              <ScheduleSwitch by={sender} antenna={id} />
            </div>
            {[...new Set(passes.map(({ target }) => target))].sort().map((target) => (
              <div key={target} class="lane">
                <span>{target}</span>
                <div>
                  {marks.map((utcMs) => (
                    <i key={utcMs} style={{ left: along(utcMs) }} />
                  ))}
                  {passes.map(
                    (pass) =>
                      pass.target === target && <Bar key={pass.los} pass={pass} place={place} />,
                  )}
                </div>
              </div>
            ))}
          </div>
        );
      })}
      <Refusal of={sender} />
    </div>
  );
}
