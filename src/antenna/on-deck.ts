import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { flagPoint, numberPoint, type ValuesOf } from '../core/point-specs.js';
import type { OnPlatform } from '../mount/types.js';
import { StoredRecord } from '../station/stored-record.js';
import type { StationPart } from '../station/types.js';
import type { Antenna, FeatureContext } from './interface.js';

/** An operator is warned while the ship can still turn this far, to choose the moment. */
const UNWIND_SOON_DEG = 45;
/** No sound compass is this far out. */
const POOR_COMPASS_DEG = 3;
/** Spares an SD card: a smaller change of the heading error is not written, nor one more often. */
const NOTABLE_DEG = 0.2;
const SAVE_EVERY_MS = 60_000;
/** A beam that dips behind a mast with each roll gives one alarm, and not one a wave. */
const BLOCKED_DELAY_MS = 10_000;

const POINTS = {
  deckAzDeg: numberPoint('Bearing from the bow', '°'),
  deckElDeg: numberPoint('Elevation above the deck', '°'),
  headingErrorDeg: numberPoint('Heading error', '°'),
  blocked: flagPoint('Blocked'),
  unwinding: flagPoint('Unwinding'),
  unwindInDeg: numberPoint('Turn left before unwinding', '°'),
};

export type OnDeckPoints = ValuesOf<typeof POINTS>;

const storedSchema = z.object({ learntFor: z.string(), headingErrorDeg: z.number() });

/** The keys of the platform that bear on its heading. */
const COMPASS_KEYS = ['attitude', 'heading', 'headingOffsetDeg', 'mounting', 'reversed'] as const;

type Context = FeatureContext<{
  platform?: Partial<Record<(typeof COMPASS_KEYS)[number], unknown>>;
}>;

/** Takes up the stored heading error, and returns the function that stores it again. */
function keepHeadingError(id: string, { deck }: OnPlatform, context: Context): () => void {
  const record = new StoredRecord(context.store, `heading.${id}`, storedSchema);
  // Another compass, or a vehicle that stands otherwise, has another error.
  const compass = COMPASS_KEYS.map((key) => context.config.platform?.[key]);
  const learntFor = (): string => JSON.stringify([...compass, deck.placement]);
  if (record.value?.learntFor === learntFor()) deck.headingErrorDeg = record.value.headingErrorDeg;
  return () => {
    const { headingErrorDeg } = deck;
    const storedDeg = record.value?.learntFor === learntFor() ? record.value.headingErrorDeg : 0;
    if (Math.abs(headingErrorDeg - storedDeg) < NOTABLE_DEG) return;
    record.save({ learntFor: learntFor(), headingErrorDeg });
  };
}

/** Defines an antenna's points and alarms, and returns the function that brings them up to date. */
function show(antenna: Antenna, { deck, cable, status }: OnPlatform, context: Context): () => void {
  const { id } = antenna;
  const { alarms, points, journal } = context;
  const p = points.defineAll(`antennas.${id}`, POINTS);
  const blocked = alarms.define({
    id: `${id}.blocked`,
    severity: 'minor',
    action: 'None, unless it lasts: the antenna coasts, and returns by itself. Else change course.',
    clearDelayMs: BLOCKED_DELAY_MS,
  });
  const wound = alarms.define({
    id: `${id}.unwind-soon`,
    severity: 'warning',
    action: 'Send unwind when the traffic allows. At the end of the travel it happens by itself.',
    clearDelayMs: BLOCKED_DELAY_MS,
  });
  const compass = alarms.define({
    id: `${id}.heading-error`,
    severity: 'minor',
    action: "Check the compass, the antenna's azimuth zero, and that this is the right satellite.",
  });
  cable?.unwindings.add((because) =>
    journal.event(id, 'unwinding', `${id} mutes and unwinds its cable: ${because}`),
  );
  return () => {
    const blind = antenna.rotator.online ? 'stale' : 'offline';
    const unwindInDeg = cable?.unwindInDeg ?? null;
    const errorDeg = Number(deck.headingErrorDeg.toFixed(2));
    p.deckAzDeg.set(status.direction?.azDeg, blind);
    p.deckElDeg.set(status.direction?.elDeg, blind);
    p.headingErrorDeg.set(errorDeg);
    p.blocked.set(status.direction && status.blocked, blind);
    p.unwinding.set(status.unwinding);
    p.unwindInDeg.set(unwindInDeg === null ? null : Math.round(unwindInDeg), 'good');
    const isBlocked = status.blocked && !status.unwinding && antenna.controller.status.estimate;
    blocked.set(isBlocked ? `An obstruction on the deck blocks the beam of ${id}` : null);
    const soon = cable?.isWorthUnwinding && unwindInDeg !== null && unwindInDeg < UNWIND_SOON_DEG;
    wound.set(soon ? `${id} is near the end of its travel, and must soon unwind its cable` : null);
    const isPoor = deck.hasHeading && Math.abs(errorDeg) > POOR_COMPASS_DEG;
    compass.set(isPoor ? `By the beacon, the heading is ${errorDeg.toFixed(0)}° out` : null);
  };
}

/** What antennas have on a ship or a vehicle: their points and alarms, and the `unwind` command. */
export function createOnDeck(context: Context): StationPart {
  const { antennas, gate, clock } = context;
  gate.register({
    type: 'unwind',
    summary: "Mute, turn a ship's antenna a whole turn back, and go on",
    says: ({ antenna }) => `had ${antenna} unwind its cable`,
    fields: { antenna: z.string().max(64) },
    run({ antenna }) {
      const { id, mount, heldBy } = antennas.get(antenna);
      if (!mount.platform?.cable) {
        throw new BoresightError('unsupported', `${id} has no cable that a turning ship winds up`);
      }
      if (heldBy !== null) throw new BoresightError('refused', `${id} is held: ${heldBy}`);
      mount.platform.cable.unwind();
    },
  });
  const views: (() => void)[] = [];
  const saves: (() => void)[] = [];
  for (const antenna of antennas.all()) {
    const { platform } = antenna.mount;
    if (platform === undefined) continue;
    if (!platform.deck.hasHeading && antenna.receiver === undefined) {
      context.warn(
        `antenna ${antenna.id} has no receiver to find the heading with, so it needs to be given one`,
      );
    }
    saves.push(keepHeadingError(antenna.id, platform, context));
    views.push(show(antenna, platform, context));
  }
  let savedAtMs = clock.monotonicMs();
  const save = (): void => saves.forEach((each) => each());
  return {
    tick() {
      for (const view of views) view();
      if (clock.monotonicMs() - savedAtMs < SAVE_EVERY_MS) return;
      savedAtMs = clock.monotonicMs();
      save();
    },
    stop: () => Promise.resolve(save()),
  };
}
