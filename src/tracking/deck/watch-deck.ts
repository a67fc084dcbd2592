import type { Cancel } from '../../core/clock.js';
import type { DeckFrame } from '../../mount/deck/deck-frame.js';
import type { TrackingContext } from '../activity.js';

/** Tells the chart when the attitude is lost and back, and when the heading must be searched for. */
export function watchDeck(
  deck: DeckFrame,
  { mount, send }: TrackingContext,
  onPlaced: () => void,
): Cancel {
  let told: string | null = null;
  let placement: string | null = null;
  const tell = (): void => {
    const { problem } = deck;
    if (problem !== told) {
      send(
        problem === null ? { type: 'ATTITUDE_BACK' } : { type: 'ATTITUDE_LOST', reason: problem },
      );
    }
    told = problem;
    if (placement === deck.placement) return;
    placement = deck.placement;
    send({ type: deck.hasHeading ? 'HEADING_GIVEN' : 'HEADING_LOST' });
    onPlaced();
  };
  tell();
  // The basis must have changed before any interlock judges the same reading.
  return mount.onReading(tell);
}

/** A sweep for the heading must cross every obstruction and may have to unwind, so it goes on. */
export function whyHidden({ mount, is }: TrackingContext): string | null {
  if (mount.platform === undefined || (is('headingUnknown') && is('acquiring'))) return null;
  return mount.platform.status.hidden;
}
