import { describeDirection } from '../core/angles.js';
import { toDeck } from '../core/attitude.js';
import { BoresightError } from '../core/errors.js';
import { nextPass } from '../sky/passes.js';
import { risesAndSets } from './course.js';
import { Prediction } from './prediction.js';
import { FEEDS_FOR } from './techniques/choose.js';
import type { ControllerSetup, Order, TrackingMode, TrackOrder } from './types.js';

/** Throws, with the reason, if the antenna cannot carry the order out. */
export function checkOrder(order: Order, setup: ControllerSetup): void {
  if (order.kind === 'stop') return;
  const { fault } = setup.mount.status;
  if (fault !== null) {
    throw new BoresightError('refused', `The mount has a fault; reset it first: ${fault.message}`);
  }
  if (order.kind === 'stow' && setup.mount.stowAxes === null) {
    throw new BoresightError(
      'unsupported',
      'This antenna has no stow position. Add stow: { azDeg, elDeg } or stowAxesDeg to its config.',
    );
  }
  if (order.kind === 'track') {
    const lack = lackFor(order.mode, setup);
    if (lack !== null) throw new BoresightError('unsupported', `Mode ${order.mode} ${lack}`);
    checkTarget(order, setup);
  }
}

/** What the antenna lacks for a mode, as the rest of a sentence, or `null`. */
export function lackFor(
  mode: TrackingMode,
  { receiver, config, mount, watchOnly }: ControllerSetup,
): string | null {
  if (mode === 'program') return null;
  if (watchOnly) return 'needs an antenna that this station drives.';
  if (receiver === undefined) {
    return 'needs a receiver, and this antenna has none. Configure one, or use mode program.';
  }
  const { feed } = receiver.receiver.capabilities;
  const feeds = FEEDS_FOR[mode];
  if (feeds && !feeds.includes(feed)) {
    const instead = 'Modes step, conical and intelligent need only a level.';
    return `needs a ${feeds.join(' or ')} feed, but ${receiver.id} has a ${feed} feed. ${instead}`;
  }
  if (config.lockThresholdDbm === undefined) {
    return "needs lockThresholdDbm in the antenna's config. Set it a few dB over the noise floor.";
  }
  const { el, arc } = mount.geometry;
  if (!el.fixed) return null;
  if (!arc)
    return `needs ${el.name.startsWith('e') ? 'an' : 'a'} ${el.name} axis. Use mode program.`;
  const steps = mode === 'step' || mode === 'intelligent';
  return steps ? null : 'needs two axes. Modes step and intelligent peak along the arc.';
}

function checkTarget({ target, targetId }: TrackOrder, setup: ControllerSetup): void {
  const { clock, config, mount } = setup;
  const { horizonDeg, arc } = mount.geometry;
  const utcMs = clock.utcMs();
  if (arc && risesAndSets(target)) {
    const message = `${targetId} crosses the sky, and this mount sweeps only the geostationary arc.`;
    throw new BoresightError('unsupported', message);
  }
  if (risesAndSets(target) && nextPass(target, utcMs, horizonDeg) !== null) return;
  const direction = new Prediction(target, config.refraction).exactlyAt(utcMs);
  if (direction === null) throw new BoresightError('refused', target.whyUnknown(utcMs));
  if (risesAndSets(target)) {
    throw new BoresightError(
      'out-of-range',
      `${targetId} does not rise above ${horizonDeg}° here in the coming days.`,
    );
  }
  const deck = mount.platform?.deck;
  // What is in reach cannot be told until it is known how the platform lies.
  if (deck && (deck.problem !== null || (!deck.hasHeading && direction.elDeg > 0))) return;
  if (mount.axesFor(direction) === null) {
    const where = describeDirection(direction, (deg) => `${deg.toFixed(2)}°`);
    throw new BoresightError(
      'out-of-range',
      `${targetId} is at ${where}, ${mount.geometry.whyOutOfReach(deck ? toDeck(deck.meanAttitudeAt(clock.monotonicMs()), direction) : direction)}.`,
    );
  }
}
