import type { VNode } from 'preact';
import type { AntennaSetup } from '../../../api/types.js';
import { ticks } from '../../geometry/scale.js';
import {
  type Offset,
  onSkyPlot,
  pathThrough,
  radiusOf,
  reachAt,
  skylineAt,
} from '../../geometry/sky.js';

const AZIMUTHS = ticks(0, 360, 0.5);
const COMPASS = ['N', 'E', 'S', 'W'];
const SIDES = ['Bow', 'Stbd', 'Stern', 'Port'];

const outline = (elDegAt: (azDeg: number) => number): string =>
  `${pathThrough(AZIMUTHS.map((azDeg) => onSkyPlot({ azDeg, elDeg: elDegAt(azDeg) })))}z`;

const HORIZON = outline(() => 0);

interface Props {
  readonly setup: AntennaSetup;
  /** On a platform, limits and obstructions belong to the `deck`, and its `sky` shows none. */
  readonly frame: 'ground' | 'deck' | 'sky';
  readonly small: boolean;
}

/** What the axes cannot reach, and what the skyline hides. */
function Limits({ setup }: { setup: AntennaSetup }): VNode {
  const hatch = `hatch-${setup.id}`;
  const reach = setup.edge
    ? `${pathThrough(setup.edge.map((direction) => onSkyPlot(direction)))}z`
    : [0, 1].map((end) => outline((az) => reachAt(setup, az)?.[end] ?? 90)).join('');
  return (
    <g>
      <pattern
        id={hatch}
        width="4"
        height="4"
        patternUnits="userSpaceOnUse"
        patternTransform="rotate(45)"
      >
        <path class="hatching" d="M2 0v4" />
      </pattern>
      <path fill={`url(#${hatch})`} fill-rule="evenodd" d={HORIZON + reach} />
      {setup.horizon.length > 0 && (
        <path
          class="mask"
          fill-rule="evenodd"
          d={HORIZON + outline((az) => skylineAt(setup.horizon, az))}
        />
      )}
    </g>
  );
}

export function Backdrop({ setup, frame, small }: Props): VNode {
  return (
    <g>
      <circle class="face" r="100" />
      {frame !== 'sky' && <Limits setup={setup} />}
      {[30, 60].map((elDeg) => (
        <circle key={elDeg} class="grid" r={radiusOf(elDeg)} />
      ))}
      {ticks(0, 330, small ? 90 : 30).map((azDeg) => {
        const at = (radius: number): Offset => onSkyPlot({ azDeg, elDeg: 0 }, radius);
        const compass = (frame === 'deck' ? SIDES : COMPASS)[azDeg / 90];
        return (
          <g key={azDeg}>
            <path class="grid" d={pathThrough([at(compass ? 0 : radiusOf(60)), at(100)])} />
            <text class={compass && 'strong'} {...at(compass ? 111 : 113)}>
              {compass ?? `${azDeg}°`}
            </text>
          </g>
        );
      })}
      {!small &&
        [30, 60].map((elDeg) => (
          <text key={elDeg} {...onSkyPlot({ azDeg: 45, elDeg })}>
            {elDeg}°
          </text>
        ))}
      <circle class="rim" r="100" />
    </g>
  );
}
