import { type Draw, USERS } from '../sequences/draw.js';

/** The modes that each feed adds to those that need only a level. */
const FEED_MODES: Readonly<Record<string, string>> = {
  'lobes-azimuth': 'lobe-switching',
  'lobes-four': 'sequential-lobing',
  'monopulse-amplitude': 'monopulse',
};
/** About how long a closed loop takes to prove its lobe. */
const PROOF_S = 8;

export function drawMode(draw: Draw): string {
  const { receiver, rotator, steering } = draw.antennaKeys;
  const isDriven = rotator !== undefined && steering !== 'external';
  if (receiver === undefined || !isDriven || draw.chance(0.4)) return 'program';
  const byFeed = FEED_MODES[String(draw.config.devices[receiver]?.feed)];
  return byFeed && draw.chance(0.7) ? byFeed : draw.pick(['step', 'conical', 'intelligent']);
}

/** Mostly the first, which the dish starts on. */
export function drawTarget(draw: Draw): string {
  const targets = Object.keys(draw.config.targets);
  return draw.chance(0.5) ? (targets[0] ?? '') : draw.pick(targets);
}

/** What an operator does to get a carrier up: by hand where the dish stands, or on a target. */
export function goOnAir(draw: Draw): void {
  const { antenna, chain } = draw;
  const mode = draw.chance(0.8) ? drawMode(draw) : 'manual';
  if (mode !== 'manual')
    draw.send({ type: 'track', antenna, target: drawTarget(draw), mode }, USERS.ana);
  draw.wait(draw.pick([0.05, 0.4]));
  draw.send({ type: 'transmit', chain, on: true }, USERS.ana);
  const proves = mode !== 'manual' && mode !== 'program' && draw.chance(0.6);
  draw.wait(proves ? PROOF_S : draw.between(0, 2));
}

/** What an operator does after trouble: all of it, or only some. */
export function recover(draw: Draw): void {
  const { antenna, chain } = draw;
  if (draw.chance(0.2)) draw.wait(4);
  if (draw.chance(0.5)) {
    draw.send({ type: 'lock-out', antenna, on: false }, USERS.ana);
    draw.wait(0.02);
    draw.send({ type: 'reset', antenna, chain }, USERS.ana);
    draw.wait(0.2);
  }
  if (draw.chance(0.3)) goOnAir(draw);
  else draw.send({ type: 'transmit', chain, on: true });
}
