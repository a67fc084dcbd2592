import type { EventOf } from '../../bench/event-spec.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import { PLAIN_JUMP_DEG, REACTION_MS } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import type { Trouble } from '../troubles.js';
import { PLATFORM_TRAITS } from './platform-stations.js';

/** A rotator that takes no rates may fall behind a faster turn. */
const EASY_TURN_DEG_S = 3;
/** For a sensor to be believed again, and then for a fault of it to be told from motion. */
const SETTLING_MS = 2500;
const SENSOR_FAULTS = ['invalid', 'badChecksums', 'silent', 'frozen', 'fix'];

/** The beam may leave its target for a while, and a closed loop its beacon. */
function upset(known: Case, trouble: Partial<Trouble> = {}): () => void {
  for (const antenna of known.antennas.values()) antenna.mayBeDoubted = true;
  return known.suffer({ cost: 'passing', ...trouble });
}

/** Only a station that has heard a sensor just before and just after can tell that it has gone wrong. */
function watchDeceit(device: string, known: Case): () => void {
  const { evidence, troubles, deck } = known;
  const fromMs = evidence.nowMs;
  let isOver = false;
  known.follow(() => {
    const isFresh = evidence.nowMs < fromMs + REACTION_MS.frozenAttitude;
    const wasUnheard = troubles.outOfReachUntilMs(device) > fromMs - SETTLING_MS;
    const isNew = evidence.life !== 'running' || known.startedAtMs > fromMs - SETTLING_MS;
    if (isNew || (isFresh && wasUnheard) || deck.trustedAtMs >= fromMs) deck.mislead(Infinity);
    return isOver;
  });
  return () => void (isOver = true);
}

function noteSensorFault(event: EventOf<'signal'>, known: Case): (() => void) | void {
  const { device, name, value } = event;
  const { deck, evidence } = known;
  const isJump = name.endsWith('JumpDeg');
  if (!deck.devices.includes(device) || !(isJump || SENSOR_FAULTS.includes(name))) return;
  const fault = { deceives: isJump || name === 'frozen', untilMs: Infinity };
  const sizeDeg = Math.abs(Number(value));
  if (isJump && sizeDeg <= PLAIN_JUMP_DEG) deck.mislead(sizeDeg);
  // A compass that freezes reads like a steady course.
  if (name === 'frozen' && device !== evidence.config.platform?.attitude) deck.mislead(Infinity);
  // One fault may hide another.
  const others = deck.faults.filter(({ untilMs }) => untilMs > evidence.nowMs - SETTLING_MS);
  if (others.some(({ deceives }) => deceives || fault.deceives)) deck.mislead(Infinity);
  deck.faults.push(fault);
  // The station may have to be told to trust a sensor that has deceived it.
  const end = upset(known, { cost: fault.deceives ? 'all' : 'passing', lingersMs: SETTLING_MS });
  const endWatch = fault.deceives ? watchDeceit(device, known) : undefined;
  return () => {
    fault.untilMs = evidence.nowMs;
    end();
    endWatch?.();
  };
}

function hearUnwind({ antenna }: Hearing, known: Case): OnAnswer {
  return (result) => {
    if (result?.ok === false) return;
    for (const chain of known.chainsOf(antenna)) chain.disturbedAtMs = known.evidence.nowMs;
  };
}

const isShip = ({ config }: Draw): boolean => config.platform?.attitude !== undefined;
const isParked = ({ config }: Draw): boolean => config.platform?.parked !== undefined;

function drawSensor(draw: Draw): string {
  const { attitude = '', heading = attitude } = draw.config.platform ?? {};
  return draw.pick([attitude, heading]);
}

function jump(draw: Draw): void {
  const name = draw.pick(['headingJumpDeg', 'pitchJumpDeg', 'rollJumpDeg', 'latitudeJumpDeg']);
  const byDeg = draw.pick([-1, 1]) * draw.pick([1, 8, 25]);
  draw.wait(draw.pick([0, 3]));
  draw.signal(drawSensor(draw), name, byDeg, draw.pick([0.05, 2.5, 30]));
}

function storm(draw: Draw): void {
  const roll = [{ amplitudeDeg: draw.pick([6, 15]), periodS: 8 }];
  const pitch = [{ amplitudeDeg: draw.pick([3, 8]), periodS: 6 }];
  draw.fault({ type: 'sea', roll, pitch, rampS: 3 }, draw.pick([4, 12]));
}

function tellAttitude(draw: Draw): void {
  const figures = {
    headingDeg: draw.pick([1, 1.5, 8]),
    pitchDeg: draw.pick([-0.5, 0, 4]),
    rollDeg: draw.pick([2, -3]),
  };
  if (draw.chance(0.6)) draw.add({ type: 'park', ...figures });
  draw.send({ type: 'set-attitude', ...figures }, draw.user(), draw.pick([0, 1]));
}

/** Ships and parked vehicles. */
export const platforms: Feature = {
  traits: PLATFORM_TRAITS,
  commands: {
    // Both change where every antenna points, so each one's holder has a say.
    'set-attitude': {
      access: 'holder',
      heard: (_, known) => void upset(known, { cost: 'carrier', lastsMs: 0 }),
    },
    'trust-platform': {
      access: 'holder',
      heard: (_, { deck, evidence }) => void (deck.trustedAtMs = evidence.nowMs),
    },
    unwind: { access: 'holder', heard: hearUnwind },
  },
  faults: {
    signal: noteSensorFault,
    sea: ({ rampS }, known) => upset(known, { lingersMs: 1000 * rampS }),
    turn({ byDeg, rateDegS, accelerationDegS2 }, known) {
      const lastsS = Math.abs(byDeg) / rateDegS + rateDegS / accelerationDegS2;
      if (rateDegS > EASY_TURN_DEG_S) upset(known, { lastsMs: 1000 * lastsS });
    },
    park(_, known) {
      for (const { dish } of known.antennas.values()) dish.disturb(Infinity);
      upset(known, { cost: 'all' });
    },
    // A new station does not know the attitude at once, so it cannot keep a carrier that it finds.
    restart({ downS }, known) {
      if (known.deck.moves) known.suffer({ cost: 'carrier', lastsMs: 1000 * downS });
    },
    // Nothing in a sentence tells how late it is.
    delay: ({ device }, { deck }) => void (deck.devices.includes(device) && deck.mislead(Infinity)),
  },
  moves: [
    {
      name: 'turn',
      weight: 14,
      fits: isShip,
      play(draw) {
        const byDeg = draw.pick([-20, -8, 12, 30]);
        draw.add({ type: 'turn', byDeg, rateDegS: draw.pick([2, 3, 8]), accelerationDegS2: 3 });
        draw.wait(draw.pick([0, 4]));
      },
    },
    { name: 'storm', weight: 5, fits: isShip, play: storm },
    {
      name: 'sensor fault',
      kind: 'strike',
      weight: 12,
      fits: isShip,
      play(draw) {
        const name = draw.pick(SENSOR_FAULTS);
        draw.signal(drawSensor(draw), name, name !== 'fix');
      },
    },
    { name: 'sensor jump', weight: 6, fits: isShip, play: jump },
    {
      name: 'trust the sensors',
      weight: 2,
      fits: isShip,
      play: (draw) => draw.send({ type: 'trust-platform' }),
    },
    {
      name: 'unwind',
      weight: 6,
      fits: isShip,
      play: (draw) => draw.send({ type: 'unwind', antenna: draw.antenna }),
    },
    { name: 'tell the attitude', weight: 15, fits: isParked, play: tellAttitude },
  ],
};
