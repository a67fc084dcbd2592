import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Direction, TargetView, TimedDirection } from '../../../api/types.js';
import { onSkyPlot, pathThrough } from '../../geometry/sky.js';
import { useQuery } from '../../station/queries.js';
import { useOnPlatform, useStation } from '../../station/store.js';
import { beamOf, demandOf } from '../../station/trails.js';
import type { AntennaProps } from '../antenna-readouts.js';
import { SquarePlot } from '../square-plot.js';
import { Backdrop } from './backdrop.js';
import { Pass } from './pass.js';

interface Props extends AntennaProps {
  readonly targets?: readonly TargetView[];
  readonly small?: boolean;
}

const MOST_NAMED = 12;

function placed(direction: Direction): string {
  const { x, y } = onSkyPlot(direction);
  return `translate(${x.toFixed(2)} ${y.toFixed(2)})`;
}

function Targets({
  targets,
  current,
}: {
  targets: readonly TargetView[];
  current: string | null;
}): VNode {
  const risen = targets.flatMap(({ id, look }) => (look && look.elDeg >= 0 ? { id, look } : []));
  return (
    <g>
      {risen.map(({ id, look }) => (
        <g key={id} transform={placed(look)}>
          {id !== current && <circle class="target" r="1.6" />}
          {id !== current && risen.length <= MOST_NAMED && <text dy="-0.9em">{id}</text>}
        </g>
      ))}
    </g>
  );
}

export function SkyPlot({ setup, antenna, targets = [], small = false }: Props): VNode {
  const { plan, target } = antenna;
  const frame = useOnPlatform() ? 'sky' : 'ground';
  const place = useStation(({ platform }) =>
    [platform?.latitudeDeg?.toFixed(1), platform?.longitudeDeg?.toFixed(1)].join(),
  );
  const arc = useQuery<Direction[]>('geo-arc', {}, { on: place }).answer;
  const span = target && plan?.from && plan.to ? { target, from: plan.from, to: plan.to } : null;
  const path = useQuery<TimedDirection[]>('target-path', span && { ...span, samples: 200 }).answer;
  const backdrop = useMemo(
    () => <Backdrop setup={setup} frame={frame} small={small} />,
    [setup, frame, small],
  );
  const lines = useMemo(
    () => (
      <g>
        {arc && <path class="arc" d={pathThrough(arc.map((each) => onSkyPlot(each)))} />}
        {path && <Pass path={path} gaps={plan?.gaps ?? []} small={small} />}
      </g>
    ),
    [arc, path, plan, small],
  );
  const [beam, demand] = [beamOf(antenna), demandOf(antenna)];
  const size = small ? 1.5 : 1;
  return (
    <SquarePlot left={-122} top={-122} size={244} label={`Sky plot of ${setup.id}`}>
      {backdrop}
      {lines}
      <Targets targets={targets} current={target} />
      {demand && (
        <g transform={`${placed(demand)} scale(${size})`}>
          <path class="demand" d="M0-9v5M0 9v-5M-9 0h5M9 0h-5" />
          {!small && target && !path && (
            <text class="strong" y="-9" dy="-0.6em">
              {target}
            </text>
          )}
        </g>
      )}
      {beam && <circle class="beam" r={2.8 * size} transform={placed(beam)} />}
    </SquarePlot>
  );
}
