import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { roundUp, ticks } from '../../geometry/scale.js';
import { type Offset, pathThrough } from '../../geometry/sky.js';
import type { AntennaProps } from '../../parts/antenna-readouts.js';
import { Segments } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { Key } from '../../parts/key.js';
import { SquarePlot } from '../../parts/square-plot.js';
import { Why } from '../../parts/status.js';
import { usePart } from '../../station/cell.js';
import { useQuery } from '../../station/queries.js';
import { NO_TRAIL, trails } from '../../station/trails.js';
import { fixed, quantity } from '../../text/format.js';
import { isDoubted } from '../../text/pointing.js';
import {
  type Framing,
  type LearntDirection,
  orbitDoubtDeg,
  type Scene,
  sceneOf,
  shaded,
  SHADES,
} from './beam-scene.js';
import { OrbitFiles } from './orbit-files.js';

const FRAMINGS = [
  ['search', 'Search'],
  ['probing', 'Probing'],
  ['orbit', 'Orbit'],
] as const;

const HALF = 100;
const CONTOURS_DB = [0.1, 1, 3];

/** Near the peak the loss is 12 (offset / beamwidth)² dB. */
const offsetLosing = (lossDb: number, beamwidthDeg: number): number =>
  beamwidthDeg * Math.sqrt(lossDb / 12);

function Drawing({ scene, beamwidthDeg }: { scene: Scene; beamwidthDeg: number }): VNode {
  const { reachDeg, dots, orbit, beam, estimate } = scene;
  const scale = HALF / reachDeg;
  const place = ({ x, y }: Offset): Offset => ({ x: x * scale, y: -y * scale });
  const stepDeg = roundUp(reachDeg / 3);
  const decimals = Math.max(0, -Math.floor(Math.log10(stepDeg)));
  const [target, actual] = [estimate && place(estimate), beam && place(beam)];
  return (
    <>
      {ticks(-0.95 * reachDeg, 0.95 * reachDeg, stepDeg).map((deg) => (
        <g key={deg}>
          <path
            class="grid"
            d={`M${deg * scale} ${-HALF}v${2 * HALF}M${-HALF} ${deg * scale}h${2 * HALF}`}
          />
          <text x={deg * scale} y={HALF + 8}>
            {quantity(deg, decimals, '°')}
          </text>
          <text class="end" x={-HALF - 3} y={-deg * scale}>
            {quantity(deg, decimals, '°')}
          </text>
        </g>
      ))}
      <svg
        x={-HALF}
        y={-HALF}
        width={2 * HALF}
        height={2 * HALF}
        viewBox={`${-HALF} ${-HALF} ${2 * HALF} ${2 * HALF}`}
      >
        {target &&
          CONTOURS_DB.map((lossDb) => {
            const radius = scale * offsetLosing(lossDb, beamwidthDeg);
            // The inner rings are left out when they would be too small to read.
            return (
              (lossDb === 3 || radius > HALF / 3) && (
                <g key={lossDb} transform={`translate(${target.x} ${target.y})`}>
                  <circle class="width" r={radius} />
                  <text y={-radius} dy="-0.7em">
                    −{lossDb} dB
                  </text>
                </g>
              )
            );
          })}
        <g class="doubt">
          {orbit.map((point, at) => (
            <circle
              key={at}
              cx={place(point).x}
              cy={place(point).y}
              r={Math.min(4 * HALF, scale * point.uncertaintyDeg)}
            />
          ))}
        </g>
        <path
          class={orbitDoubtDeg(orbit, beamwidthDeg) === null ? 'pass' : 'pass unsure'}
          d={pathThrough(orbit.map(place))}
        />
        <path class="thread" d={pathThrough(dots.map(place))} />
        {shaded(dots).shades.map((shade, at) => (
          <path
            key={at}
            class="dots"
            opacity={0.2 + (0.8 * at) / (SHADES - 1)}
            d={shade.map((dot) => `${pathThrough([place(dot)])}h0`).join('')}
          />
        ))}
        {target && <path class="demand" d={`M${target.x} ${target.y}m0-9v5m0 8v5m-9-9h5m8 0h5`} />}
        {actual && <circle class="beam outlined" cx={actual.x} cy={actual.y} r="3" />}
      </svg>
    </>
  );
}

/** The sky close about the target, where a search, the probing and the learnt orbit can be seen. */
export function BeamView({ setup: { id, beamwidthDeg }, antenna }: AntennaProps): VNode {
  const trail = usePart(trails, (all) => all[id] ?? NO_TRAIL);
  const [chosen, setChosen] = useState<Framing | null>(null);
  const searching = antenna.phase === 'acquiring';
  useEffect(() => setChosen(null), [searching && antenna.target]);
  const framing = chosen ?? (searching ? 'search' : 'probing');
  const question = framing === 'orbit' ? { antenna: id } : null;
  const learnt = useQuery<LearntDirection[]>('learnt-path', question, {
    everyMs: 20_000,
    on: antenna.target,
  });
  const scene = sceneOf(framing, antenna, beamwidthDeg, trail, learnt.answer ?? []);
  const { rangeDbm } = shaded(scene?.dots ?? []);
  const doubtDeg = orbitDoubtDeg(scene?.orbit ?? [], beamwidthDeg);
  const absent =
    framing === 'orbit'
      ? !scene && 'No orbit has been learnt yet'
      : !scene
        ? 'No direction is demanded'
        : framing === 'search' && trail.search.length === 0 && 'No search since this page opened';
  return (
    <Panel
      title="Beam"
      aside={<Segments label="Beam view" options={FRAMINGS} value={framing} onChoose={setChosen} />}
    >
      {isDoubted(antenna) && (
        <Why tone="caution" word="In doubt" why="In doubt: the target may not be at the cross." />
      )}
      {doubtDeg !== null && (
        <p class="why">
          Too little has been seen of this orbit: the path may be off by{' '}
          {quantity(doubtDeg, 2, '°')}.
        </p>
      )}
      <SquarePlot left={-136} top={-116} size={244} label={`Beam of ${id}`}>
        <rect class="face" x={-HALF} y={-HALF} width={2 * HALF} height={2 * HALF} rx="2" />
        {scene && !absent && <Drawing scene={scene} beamwidthDeg={beamwidthDeg} />}
        {absent && <text>{antenna.phase === null ? 'Not known' : absent}</text>}
        {scene && !absent && <text y={HALF + 20}>Across and up from {scene.centre}</text>}
      </SquarePlot>
      <Key
        entries={{
          dots: 'Actual',
          demand: 'Estimate',

          ...(framing === 'orbit' && { trace: 'Learnt day', doubt: 'Uncertainty' }),
          ...(rangeDbm && {
            level: `${fixed(rangeDbm[0], 1)} to ${quantity(rangeDbm[1], 1, 'dBm')}`,
          }),
        }}
      />
      {framing === 'orbit' && <OrbitFiles id={id} />}
    </Panel>
  );
}
