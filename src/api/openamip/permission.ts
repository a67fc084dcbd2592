import type { Point } from '../../station/points.js';
import type { Antenna, Station } from '../../assembly/types.js';

/** For an antenna with no chain: a chain's own defaults. */
const MIN_ELEVATION_DEG = 5;
const MAX_FEEDBACK_AGE_MS = 1000;
/** Permission is given only after all has been well for this long, and is taken back at once. */
const STEADY_MS = 2000;

/** Whether a modem on one antenna may transmit. */
export class Permission {
  readonly chainIds: readonly string[];
  private readonly inhibits: readonly (Point | undefined)[];
  private clearSinceMs = Infinity;

  constructor(
    private readonly station: Station,
    private readonly antenna: Antenna,
  ) {
    const { chains } = station.config;
    this.chainIds = Object.keys(chains).filter((id) => chains[id]?.antenna === antenna.id);
    this.inhibits = this.chainIds.map((id) => station.points.get(`chains.${id}.inhibits`));
  }

  /** To be asked each tick. `maxLatitudeDeg` is how far the satellite strays from its slot. */
  granted(targetId: string | null, maxLatitudeDeg: number): boolean {
    const nowMs = this.station.clock.monotonicMs();
    const { order, basis, beamwidthDeg } = this.antenna;
    // The prediction of a slot says nothing of where an inclined satellite is.
    const predictable = maxLatitudeDeg <= beamwidthDeg / 2;
    // A chain has its own limit on how long a model may stand in for the beacon.
    const founded =
      basis === 'beacon' ||
      (basis === 'model' && this.chainIds.length > 0) ||
      (predictable && (basis === 'prediction' || basis === 'operator'));
    const clear =
      order.kind === 'track' && order.targetId === targetId && founded && this.clear(nowMs);
    this.clearSinceMs = clear ? Math.min(this.clearSinceMs, nowMs) : Infinity;
    return nowMs - this.clearSinceMs >= STEADY_MS;
  }

  private clear(nowMs: number): boolean {
    if (this.inhibits.length > 0) {
      return this.inhibits.every(
        (point) => Array.isArray(point?.value) && point.value.length === 0,
      );
    }
    const { antenna } = this;
    const { direction, measuredAtMs } = antenna.mount.status;
    return (
      antenna.aim.approach === null &&
      !antenna.aboutToMove &&
      antenna.heldBy === null &&
      direction !== null &&
      direction.elDeg >= MIN_ELEVATION_DEG &&
      nowMs - measuredAtMs <= MAX_FEEDBACK_AGE_MS &&
      (antenna.pointingErrorDeg() ?? Infinity) <= antenna.beamwidthDeg / 2
    );
  }
}
