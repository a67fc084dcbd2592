import type { Antenna } from '../../antenna/interface.js';
import type { Json } from '../../core/values.js';
import type { PointTable } from '../../station/points.js';
import { RainWatch } from './rain-watch.js';
import type { Cause } from './topics.js';

/** After a fade the dish may have to find and prove its beacon again. */
export const RAIN_RECOVERY_MS = 600_000;
/** The inhibits that follow from not hearing the beacon. */
const DEAF = ['beacon-lost', 'acquiring', 'pointing-doubted', 'pointing-error', 'slewing'];

/** Reads the points under one prefix, such as `chains.uplink`. */
export type Reader = (key: string) => Json;

export function readerOf(points: PointTable, prefix: string): Reader {
  const names: Record<string, string> = {};
  return (key) => points.get((names[key] ??= `${prefix}.${key}`))?.value ?? null;
}

export const textOf = (value: Json): string | null => (typeof value === 'string' ? value : null);
export const namesOf = (value: Json): readonly string[] => (value ?? []) as readonly string[];

/** A cause, and how sure it is: the first readings of an outage often show only its effect. */
export type Finding = Cause & { readonly rank: number };

/** What the weather and the Sun are doing to one antenna. */
export class Surroundings {
  readonly rain: RainWatch;
  private readonly read: Reader;

  constructor(
    readonly antenna: Antenna,
    points: PointTable,
  ) {
    this.rain = new RainWatch(antenna);
    this.read = readerOf(points, `antennas.${antenna.id}`);
  }

  /** Blames the equipment unless the sky explains it. `deaf`: nothing is amiss but the beacon. */
  explain(cause: string, deaf: boolean, nowMs: number): Cause {
    const { heldBy, fault } = this.antenna;
    if (heldBy === 'wind-stow') return { category: 'wind', cause: `wind: ${cause}` };
    if (heldBy !== null) return { category: 'operator', cause };
    if (fault !== null) return { category: 'equipment', cause: `${fault}; ${cause}` };
    if (deaf && this.read('sunOutage.active') === true) {
      return { category: 'sun', cause: `Sun outage: ${cause}` };
    }
    const rains = deaf && this.rain.dryForMs(nowMs) === 0;
    return rains
      ? { category: 'rain', cause: `rain fade: ${cause}` }
      : { category: 'equipment', cause };
  }
}

/** Why a chain is off the air, or `null` if nobody has asked it to be on. */
export function chainFinding(read: Reader, sky: Surroundings, nowMs: number): Finding | null {
  const lost = read('lostCarrier') as { cause: string } | null;
  const inhibits = namesOf(read('inhibits'));
  const deaf = inhibits.length > 0 && inhibits.every((name) => DEAF.includes(name));
  if (lost !== null && read('requested') !== true) {
    const byHand = lost.cause.includes('front panel');
    const spare = lost.cause.includes('fault') ? textOf(read('failover')) : null;
    const found = sky.explain(spare ? `${lost.cause}: ${spare}` : lost.cause, deaf, nowMs);
    return { ...found, ...(byHand && { category: 'operator' }), rank: 3 };
  }
  if (read('requested') !== true) return null;
  const reason = textOf(read('reason')) ?? 'the amplifier is not on';
  const failover = inhibits.includes('switch-moving') ? textOf(read('failover')) : null;
  if (failover !== null) return { category: 'equipment', cause: failover, rank: 2 };
  return { ...sky.explain(reason, deaf, nowMs), rank: inhibits.length > 0 ? 1 : 0 };
}
