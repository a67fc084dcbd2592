import type { Direction } from '../../../src/core/angles.js';
import type { Keys } from '../../bench/load-scenario.js';
import { fixedAim, ReportedAim, StreamAim, TargetAim } from '../asked/aim.js';
import type { AskedOfAntenna, Order } from '../asked/antenna.js';
import { hearOrder, hearStop } from '../asked/orders.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import { REACTION_MS, SLACK_DEG } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import { drawMode, drawTarget } from './routines.js';

const JOG_MS = 500;

const directionOf = ({ azDeg, elDeg }: Keys): Direction => ({
  azDeg: Number(azDeg),
  elDeg: Number(elDeg),
});

function hearTrack(hearing: Hearing, known: Case): OnAnswer | void {
  const { command, source, antenna } = hearing;
  const id = String(command.target);
  const spec = known.targets.get(id);
  if (spec === undefined || antenna === undefined) return;
  const aim = spec.moving
    ? new ReportedAim(id, known.reported)
    : new TargetAim(id, spec, known.evidence);
  // A position soon goes stale, and does not outlive a restart, so no service is owed on one.
  if (spec.moving) known.suffer({ cost: 'all' });
  const closedLoop = (command.mode ?? 'program') !== 'program';
  const order: Order = { kind: 'track', aim, closedLoop };
  if (closedLoop || spec.beacon) antenna.mayBeDoubted ||= !antenna.dish.wouldHear(aim);
  // It may be told to give up before it can have proven its lobe.
  antenna.mayBeDoubted ||=
    closedLoop && 1000 * antenna.config.tracking.fallBackS < REACTION_MS.lock;
  const onAnswer = hearOrder(hearing, known, order);
  return (result) => {
    // A booking may be lengthened while its order waits for a mute.
    const ends = known.bookings.filter(({ target }) => target === id).map(({ toUtcMs }) => toUtcMs);
    if (source.channel === 'schedule' && ends.length > 0) order.untilUtcMs = Math.max(...ends);
    onAnswer?.(result);
  };
}

function hearPointAxes(hearing: Hearing, known: Case): OnAnswer | void {
  const { firstDeg, secondDeg = 0 } = hearing.command;
  const dish = hearing.antenna?.dish;
  const onDeck = dish?.truth.pedestal.nominalBeam(Number(firstDeg), Number(secondDeg));
  const aim = onDeck && dish && fixedAim(dish.deck.inSky(onDeck));
  return hearOrder(hearing, known, { kind: 'point', aim });
}

function hearFollow(hearing: Hearing, known: Case): OnAnswer | void {
  const { antenna, command } = hearing;
  const direction = directionOf(command);
  const stream = antenna?.order.aim;
  const { nowMs } = known.evidence;
  const goesOn = stream instanceof StreamAim && antenna?.shown.mode() === 'program';
  const aim = goesOn ? stream : new StreamAim(direction, nowMs);
  const onAnswer = hearOrder(hearing, known, { kind: 'follow', aim });
  return (result) => {
    const { stepDeg = 0, leapDeg = 0 } = result?.ok && goesOn ? aim.add(direction, nowMs) : {};
    for (const chain of known.chainsOf(antenna)) {
      if (leapDeg > chain.limitDeg + SLACK_DEG) chain.forbid('its stream leapt');
      if (stepDeg > chain.limitDeg / 2) chain.owed = false;
    }
    onAnswer?.(result);
  };
}

/** The held jog of each antenna: who holds the key, until when, and since which turn. */
const jogs = new WeakMap<AskedOfAntenna, { by: string; untilMs: number; turn: number }>();

function hearJog(hearing: Hearing, known: Case): OnAnswer | void {
  const { antenna, command, source } = hearing;
  if (antenna === undefined) return;
  const { nowMs } = known.evidence;
  const before = jogs.get(antenna);
  const isHeld = before?.by === source.name && nowMs < before.untilMs && command.begin !== true;
  const turn = isHeld ? before.turn : hearing.turn;
  const untilMs = nowMs + Number(command.durationMs ?? JOG_MS);
  const stopped =
    isHeld &&
    antenna.order.kind === 'stop' &&
    antenna.stoppedBy !== source.name &&
    antenna.orderTurn > turn;
  if (isHeld) before.untilMs = untilMs;
  // Someone else's stop stands until the jog is begun afresh.
  if (stopped) return;
  const onAnswer = hearOrder(hearing, known, { kind: 'jog' });
  return (result) => {
    if (result?.ok && !isHeld) jogs.set(antenna, { by: source.name, untilMs, turn });
    onAnswer?.(result);
  };
}

const drawDirection = (draw: Draw): Direction =>
  draw.chance(0.35)
    ? { azDeg: draw.between(120, 240), elDeg: draw.between(30, 50) }
    : { azDeg: draw.between(160, 190), elDeg: draw.between(27, 40) };

/** A stream that rests or moves, and may leap on the way. */
function playStream(draw: Draw): void {
  const { antenna, chain } = draw;
  const user = draw.user();
  const gapS = draw.pick([0.5, 1, 2]);
  const rateDegS = draw.pick([0, 0, 0.3]);
  const count = draw.pick([2, 6, 10]);
  const leapsAt = draw.pick([3, 5, count]);
  let { azDeg, elDeg } = draw.chance(0.6) ? { azDeg: 180, elDeg: 34 } : drawDirection(draw);
  // Past the zenith, the same direction is another pair of angles.
  if (draw.antennaKeys.elevation.maxDeg > 90 && draw.chance(0.5)) elDeg = 180 - elDeg;
  for (let sent = 0; sent < count; sent++) {
    azDeg -= rateDegS * gapS + (sent === leapsAt ? draw.pick([2.5, 3.5, 5, 11]) : 0);
    draw.send(
      { type: 'follow', antenna, azDeg: Math.round(azDeg * 100) / 100, elDeg },
      user,
      sent * gapS,
    );
  }
  draw.wait(0.4);
  if (draw.chance(0.7)) draw.send({ type: 'transmit', chain, on: true }, user);
  draw.wait(draw.between(0, (gapS * count) / 2));
}

function playJog(draw: Draw): void {
  const user = draw.user();
  const jog = {
    type: 'jog',
    antenna: draw.antenna,
    [draw.pick(['azRateDegS', 'elRateDegS'])]: draw.pick([-2, 2]),
  };
  const count = draw.pick([1, 6, 14]);
  for (let sent = 0; sent < count; sent++) draw.send(jog, user, sent * 0.2);
}

/** Sends an order, and now and then asks for a carrier while it is carried out. */
function order(draw: Draw, command: Keys): void {
  draw.send({ type: command.type, antenna: draw.antenna, ...command });
  if (draw.chance(0.35)) return;
  draw.wait(draw.pick([0.02, 0.4]));
  draw.send({ type: 'transmit', chain: draw.chain, on: true });
}

export const motion: Feature = {
  commands: {
    point: {
      access: 'holder',
      heard: (hearing, known) =>
        hearOrder(hearing, known, { kind: 'point', aim: fixedAim(directionOf(hearing.command)) }),
    },
    'point-axes': { access: 'holder', heard: hearPointAxes },
    follow: { access: 'holder', heard: hearFollow },
    jog: { access: 'holder', heard: hearJog },
    stow: {
      access: 'holder',
      heard: (hearing, known) => hearOrder(hearing, known, { kind: 'stow' }),
    },
    track: { access: 'holder', heard: hearTrack },
    stop: { access: 'anyone', heard: hearStop },
    vouch: {
      access: 'holder',
      heard: ({ antenna, entitled }) => void (entitled && antenna?.vouch()),
    },
  },
  moves: [
    {
      name: 'point',
      kind: 'aim',
      weight: 2,
      play: (draw) => order(draw, { type: 'point', ...drawDirection(draw) }),
    },
    {
      name: 'point the axes',
      kind: 'aim',
      fits: ({ antennaKeys, config }) => antennaKeys.geometry !== undefined && !config.platform,
      play(draw) {
        const secondDeg = draw.antennaKeys.polar ? undefined : draw.between(40, 90);
        order(draw, { type: 'point-axes', firstDeg: draw.between(80, 130), secondDeg });
      },
    },
    {
      name: 'track',
      weight: 2,
      play: (draw) =>
        order(draw, { type: 'track', target: drawTarget(draw), mode: drawMode(draw) }),
    },
    { name: 'stream', kind: 'aim', weight: 2, play: playStream },
    { name: 'jog', kind: 'aim', play: playJog },
    { name: 'stop', kind: 'halt', weight: 3, play: (draw) => order(draw, { type: 'stop' }) },
    { name: 'stow', play: (draw) => order(draw, { type: 'stow' }) },
    { name: 'vouch', weight: 0.5, play: (draw) => order(draw, { type: 'vouch' }) },
  ],
};
