import type { VNode } from 'preact';
import type { AntennaSetup, Travel } from '../../../api/types.js';
import { percent, ticks } from '../../geometry/scale.js';

import { Panel } from '../../parts/panel.js';
import { useStation } from '../../station/store.js';
import { quantity } from '../../text/format.js';

interface Props {
  readonly travel: Travel;
  readonly atDeg: number | null;
}

function Gauge({ travel: { title, ways, minDeg, maxDeg }, atDeg }: Props): VNode {
  const along = (deg: number): string => percent(deg, minDeg, maxDeg);
  const spanDeg = maxDeg - minDeg;
  const stepDeg =
    spanDeg > 540 ? 180 : spanDeg > 270 ? 90 : spanDeg > 180 ? 60 : spanDeg > 60 ? 30 : 15;
  const inner = ticks(minDeg + 0.15 * spanDeg, maxDeg - 0.15 * spanDeg, stepDeg);
  const left = (deg: number): string => quantity(atDeg === null ? null : Math.max(0, deg), 0, '°');
  return (
    <div class="gauge">
      <div class="gauge-head">
        <span>{title} axis</span>
        <b>{quantity(atDeg, 1, '°')}</b>
      </div>
      <svg aria-hidden="true">
        <rect class="track" width="100%" y="25%" height="20%" rx="3" />
        {spanDeg > 360 && (
          <rect
            class="overlap"
            x={along(minDeg + 360)}
            width={along(maxDeg - 360)}
            y="25%"
            height="20%"
          />
        )}
        {[...new Set([minDeg, ...inner, maxDeg])].map((deg) => (
          <g key={deg}>
            <line x1={along(deg)} x2={along(deg)} y1="45%" y2="58%" />
            <text
              x={along(deg)}
              y="95%"
              text-anchor={deg === minDeg ? 'start' : deg === maxDeg ? 'end' : 'middle'}
            >
              {quantity(deg, 0, '°')}
            </text>
          </g>
        ))}
        {atDeg !== null && (
          <line class="needle" x1={along(atDeg)} x2={along(atDeg)} y1="12%" y2="58%" />
        )}
      </svg>
      <p class="hint">
        Room: {left((atDeg ?? 0) - minDeg)} {ways[0]}, {left(maxDeg - (atDeg ?? 0))} {ways[1]}
      </p>
    </div>
  );
}

/** Where each axis is in its travel, as the rotator counts. The darker part is past one turn. */
export function Axes({ setup }: { setup: AntennaSetup }): VNode {
  const azDeg = useStation(({ antennas }) => antennas[setup.id]?.axisAzDeg ?? null);
  const elDeg = useStation(({ antennas }) => antennas[setup.id]?.axisElDeg ?? null);
  return (
    <Panel title={setup.edge ? 'Travel' : 'Cable wrap and travel'}>
      {setup.axes.map((travel, at) => (
        <Gauge key={travel.title} travel={travel} atDeg={at === 0 ? azDeg : elDeg} />
      ))}
    </Panel>
  );
}
