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
    const { order } = this.antenna;
    const clear =
      order.kind === 'track' &&
      order.targetId === targetId &&
      this.clear(nowMs) &&
      (maxLatitudeDeg <= this.antenna.beamwidthDeg / 2 ||
        (this.antenna.controller.status.locked &&
          this.antenna.controller.status.mode !== 'program'));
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
    const { phase, mode, locked, fellBack } = antenna.controller.status;
    return (
      phase === 'tracking' &&
      (locked || (mode === 'program' && fellBack === null)) &&
      antenna.heldBy === null &&
      direction !== null &&
      direction.elDeg >= MIN_ELEVATION_DEG &&
      nowMs - measuredAtMs <= MAX_FEEDBACK_AGE_MS &&
      (antenna.pointingErrorDeg() ?? Infinity) <= antenna.beamwidthDeg / 2
    );
  }
}
