import { z } from 'zod';
import { Random } from '../../../src/core/random.js';
import { validate } from '../../../src/core/validate.js';
import { type EventInput, eventSchema } from '../../bench/event-spec.js';
import { type RunResult, runScenario } from '../../bench/run.js';
import type { Move } from '../feature.js';
import { goOnAir, recover } from '../features/routines.js';
import { MOVES } from '../features/index.js';
import { Draw } from './draw.js';
import { type DrawnStation, drawStation } from './stations.js';

const STEPS = 7;
/** Long enough for a station to have judged what it found at its start. */
const IDLE_START_S = 3;
/** Each sequence keeps to a few moves, so that any two or three of them soon meet. */
const MOVES_A_SEQUENCE = [2, 3, 5, 8];
/** Moves race each other, overlap, or find the station settled. */
const LONGEST_GAPS_S = [0.03, 0.6, 2.5];
/** Time at the end for the slower rules to speak. */
const ENDINGS_S = [3, 5, 9];

const ON_AIR: Move = { name: 'go on the air', play: goOnAir };
const RECOVER: Move = { name: 'recover', play: recover };

const eventsSchema = z.array(eventSchema);

/** A station, and what happens to it. */
export interface Sequence {
  readonly seed: number;
  readonly station: DrawnStation;
  readonly events: readonly EventInput[];
  readonly durationS: number;
}

function pickMove(draw: Draw, moves: readonly Move[]): Move {
  let left = draw.random.next() * moves.reduce((sum, { weight = 1 }) => sum + weight, 0);
  return moves.find(({ weight = 1 }) => (left -= weight) < 0) ?? draw.pick(moves);
}

/** Now and then a fault strikes just before a step or during it, or an order is countermanded. */
function playStep(draw: Draw, move: Move, strike: Move, halt?: Move): void {
  if (!(move.fits?.(draw) ?? true)) return;
  if (draw.chance(move.kind === 'halt' ? 0.4 : 0.05)) strike.play(draw);
  move.play(draw);
  if (halt && move.kind === 'aim' && draw.chance(0.3)) {
    draw.wait(draw.between(0.1, 1));
    return playStep(draw, halt, strike);
  }
  if (!draw.chance(move.kind === 'aim' ? 0.4 : 0.06)) return;
  draw.wait(draw.between(0, 1));
  strike.play(draw);
}

/** The same seed always gives the same sequence. */
export function drawSequence(seed: number): Sequence {
  const station = drawStation(seed);
  const { config, scenario } = station;
  const draw = new Draw(new Random(seed, 'sequence'), config, Date.parse(scenario.spec.start));
  const fitting = MOVES.filter(({ fits }) => fits?.(draw) ?? true);
  const moves = Array.from({ length: draw.pick(MOVES_A_SEQUENCE) }, () => pickMove(draw, fitting));
  const oneOf = (kind: Move['kind']): Move =>
    pickMove(
      draw,
      fitting.filter((move) => move.kind === kind),
    );
  const [strike, halt] = [oneOf('strike'), oneOf('halt')];
  draw.wait(draw.chance(0.1) ? IDLE_START_S : draw.between(0.1, 0.6));
  playStep(draw, draw.chance(0.35) ? oneOf('aim') : ON_AIR, strike, halt);
  for (let step = 0; step < STEPS; step++) {
    draw.wait(draw.between(0, draw.pick(LONGEST_GAPS_S)));
    draw.turn();
    playStep(draw, draw.chance(0.25) ? RECOVER : draw.pick(moves), strike, halt);
  }
  const durationS = Math.ceil(draw.atS + draw.pick(ENDINGS_S));
  const events = draw.events
    .filter(({ atS }) => Number(atS) < durationS)
    .sort((a, b) => Number(a.atS) - Number(b.atS));
  return { seed, station, events, durationS };
}

/** Runs it as `boresight sim` would run its file. */
export function runSequence({ seed, station, events, durationS }: Sequence): Promise<RunResult> {
  const { scenario } = station;
  const spec = { ...scenario.spec, seed, durationS, events: validate(eventsSchema, events) };
  return runScenario({ ...scenario, spec });
}
