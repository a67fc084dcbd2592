import type { VNode } from 'preact';
import type { SpanView, TimedDirection } from '../../../api/types.js';
import { onSkyPlot, pathThrough, radiusOf } from '../../geometry/sky.js';
import { minuteOf } from '../../text/format.js';

interface Props {
  readonly path: readonly TimedDirection[];
  readonly gaps: readonly SpanView[];
  readonly small: boolean;
}

function End({ at, name }: { at: TimedDirection | undefined; name: string }): VNode | null {
  if (!at) return null;
  const { x, y } = onSkyPlot(at, Math.min(88, radiusOf(at.elDeg)));
  // The label goes on the side that has room.
  const side = x > 0 ? -1 : 1;
  return (
    <text class={`pass-label ${side < 0 ? 'end' : 'start'}`} x={x + 5 * side} y={y}>
      {name} {minuteOf(at.time)}
    </text>
  );
}

/** The planned pass, and the parts of it in which the beam cannot be on the target. */
export function Pass({ path, gaps, small }: Props): VNode {
  const line = (part: readonly TimedDirection[]): string =>
    pathThrough(part.map((direction) => onSkyPlot(direction)));
  return (
    <g>
      <path class="pass" d={line(path)} />
      {gaps.map(({ from, to }) => (
        <path
          key={from}
          class="gap"
          d={line(path.filter(({ time }) => time >= from && time <= to))}
        />
      ))}
      {!small && <End at={path[0]} name="Start" />}
      {!small && <End at={path.at(-1)} name="End" />}
    </g>
  );
}
