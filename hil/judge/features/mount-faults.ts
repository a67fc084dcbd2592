import { separationDeg } from '../../../src/core/angles.js';
import type { EventOf } from '../../bench/event-spec.js';
import { TargetAim } from '../asked/aim.js';
import type { AskedOfAntenna } from '../asked/antenna.js';
import type { Case } from '../case.js';
import type { Feature } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import { drivenBy, onDish } from './traits.js';

/** In a slew, a jump is plain once it is more than the axis can travel in this time. */
const SLEW_S = 1;
/** A jump is told from noise only after a few readings. */
const LEARNING_MS = 1000;
/** From an order until a few readings have shown the axis at its full speed. */
const SPEED_SHOWN_MS = 1500;
/** For the steps of the encoder, and its noise. */
const MARGIN_DEG = 0.5;

/** A jump that the station saw puts the mount in doubt, until the beacon or an operator ends that. */
function noteSlip(antenna: AskedOfAntenna, { axis, byDeg }: EventOf<'slip'>, known: Case): void {
  const { evidence, troubles } = known;
  const { dish, config, shown, pushedAtMs } = antenna;
  const atMs = evidence.nowMs;
  const { closedLoop, aim } = antenna.order;
  const isSteered =
    closedLoop || config.steering === 'external' || (aim instanceof TargetAim && aim.moves);
  const rests =
    !isSteered &&
    !(known.deck.moves && aim) &&
    !dish.moving &&
    antenna.orderedAtMs < atMs - REACTION_MS.stop;
  const limitsDeg = known.chainsOf(antenna).map(({ limitDeg }) => limitDeg);
  const leastDeg = Math.max(dish.beamwidthDeg / 2, ...limitsDeg) + MARGIN_DEG;
  const truth = dish.truth.mount[axis === 'azimuth' ? 'az' : 'el'];
  const { speedDegS } = truth;
  const slewDeg = leastDeg + SLEW_S * speedDegS;
  dish.disturb(byDeg);
  antenna.mayBeDoubted = true;
  antenna.pushedAtMs = atMs;
  // Just after a stop, a small jump passes for the last of the run-out, which a carrier waits for.
  const runsOut = antenna.order.kind === 'stop' && antenna.orderedAtMs >= atMs - REACTION_MS.stop;
  for (const chain of runsOut && Math.abs(byDeg) <= slewDeg ? known.chainsOf(antenna) : []) {
    const waits = (chain.shown.inhibits() as string[]).includes('slewing');
    if (waits && chain.request?.aim?.target === null) chain.request.aim = null;
  }
  // A count that jumps back was only a bad reading.
  const { slipDeg } = truth;
  if (Math.abs(slipDeg + byDeg) <= Math.abs(byDeg) / 2) return void (antenna.slippedAtMs = null);
  // A drive that holds a set-point works some of the jump off before a slow poll reads it.
  const isSlow = evidence.config.devices[config.rotator ?? '']?.driver === 'rotctld';
  const workedOffDeg = isSlow && aim ? (speedDegS * REACTION_MS.slowRotator) / 1000 : 0;
  if (
    shown.azDeg() === null ||
    Math.abs(byDeg) <= (rests ? leastDeg + workedOffDeg : slewDeg) ||
    troubles.outOfReachUntilMs(config.rotator) > atMs - LEARNING_MS
  )
    return;
  const before = dish.sensed;
  const slipped = axis === 'azimuth' ? dish.sensedOnDeck(byDeg, 0) : dish.sensedOnDeck(0, byDeg);
  const after = known.deck.inSky(slipped);
  // A jump toward the set-point looks like a fast drive, until a slew has shown the true speed.
  const isSlewing =
    antenna.orderedAtMs < atMs - SPEED_SHOWN_MS &&
    pushedAtMs < atMs - SPEED_SHOWN_MS &&
    antenna.order.kind === 'point' &&
    Math.abs(truth.motorRateDegS()) > 0.95 * speedDegS;
  const isToward = (): boolean => {
    const { kind, aim } = antenna.order;
    const goal = aim?.direction();
    return goal
      ? separationDeg(after, goal) < separationDeg(before, goal)
      : kind !== 'none' && kind !== 'stop';
  };
  antenna.slippedAtMs = atMs;
  antenna.vouched = false;
  known.follow(() => {
    if (antenna.slippedAtMs !== atMs) return true;
    const isFresh = evidence.nowMs < atMs + REACTION_MS.stop;
    const hidden =
      troubles.outOfReachUntilMs(config.rotator) > atMs ||
      evidence.life !== 'running' ||
      antenna.pushedAtMs > atMs ||
      (isToward() && !isSlewing);
    const confirmed = shown.basis() === 'beacon' && dish.onMainLobe;
    if (isFresh ? hidden : confirmed) antenna.slippedAtMs = null;
    return false;
  });
}

/** An axis that runs off, or that a jam lets go of, moves with no order. */
function push(event: EventOf<'jam' | 'runaway'>, known: Case): () => void {
  const note = (): void => {
    for (const antenna of known.antennasNamed(event.antenna)) {
      antenna.pushedAtMs = known.evidence.nowMs;
      antenna.mayBeDoubted = true;
    }
  };
  const end = known.suffer({ cost: 'reset' });
  note();
  return () => {
    end();
    if (event.type === 'jam') note();
  };
}

const drawAxis = (draw: Draw): 'azimuth' | 'elevation' =>
  draw.antennaKeys.geometry === 'polar' ? 'azimuth' : draw.pick(['azimuth', 'elevation'] as const);

const isDriven = ({ antennaKeys }: Draw): boolean => antennaKeys.rotator !== undefined;

export const mountFaults: Feature = {
  traits: [
    {
      name: 'servo with a turning feed',
      chance: 0.12,
      fits: drivenBy('rotor', 'easycomm2'),
      keys: {
        station: {
          devices: { rotor: { driver: 'modbus-servo', baud: 38_400, polarisation: true } },
          ...onDish({ polarisation: {} }),
        },
        plant: onDish({ polarisation: { startDeg: 20, speedDegS: 6 } }),
      },
    },
    {
      name: 'controller that refuses to turn over',
      chance: 0.1,
      fits: drivenBy('rotor', 'easycomm2'),
      keys: {
        station: {
          devices: { rotor: { driver: 'rotctld', port: 'tcp://rotor:4533' } },
          ...onDish({ elevation: { maxDeg: 180, speedDegS: 25 } }),
        },
        plant: onDish({ elevation: { maxDeg: 90 } }),
      },
    },
    {
      name: 'horizon mask',
      chance: 0.3,
      keys: {
        station: onDish({
          horizon: [
            { azDeg: 150, elDeg: 0 },
            { azDeg: 160, elDeg: 38 },
            { azDeg: 171, elDeg: 35 },
            { azDeg: 175, elDeg: 0 },
          ],
        }),
      },
    },
  ],
  faults: {
    jam: push,
    runaway: push,
    slip(event, known) {
      for (const antenna of known.antennasNamed(event.antenna)) noteSlip(antenna, event, known);
      known.suffer({ cost: 'all' });
    },
  },
  moves: [
    {
      name: 'runaway',
      fits: isDriven,
      weight: 1.5,
      play: (draw) =>
        draw.fault({ type: 'runaway', axis: drawAxis(draw), rateDegS: draw.pick([-3, 3]) }),
    },
    {
      name: 'jam',
      fits: isDriven,
      play: (draw) => draw.fault({ type: 'jam', axis: drawAxis(draw) }),
    },
    {
      name: 'encoder slip',
      fits: isDriven,
      weight: 1.5,
      play(draw) {
        draw.add({
          type: 'slip',
          axis: drawAxis(draw),
          byDeg: draw.pick([-1, 1]) * draw.pick([0.5, 3.5, 12, 25]),
        });
        draw.wait(draw.pick([0, 3]));
      },
    },
  ],
};
