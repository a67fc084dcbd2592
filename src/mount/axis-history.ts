import type { AxisAngles } from '../equipment/rotator.js';

const LENGTH = 256;

/** The last readings of the axes, for asking where they were between two of them. */
export class AxisHistory {
  private readonly timesMs = new Float64Array(LENGTH);
  private readonly azDegs = new Float64Array(LENGTH);
  private readonly elDegs = new Float64Array(LENGTH);
  private count = 0;

  add({ azDeg, elDeg }: AxisAngles, atMs: number): void {
    const slot = this.count++ % LENGTH;
    this.timesMs[slot] = atMs;
    this.azDegs[slot] = azDeg;
    this.elDegs[slot] = elDeg;
  }

  clear(): void {
    this.count = 0;
  }

  /** `null` before the oldest reading and after the newest. */
  at(atMs: number): AxisAngles | null {
    const { timesMs, azDegs, elDegs, count } = this;
    for (let index = count - 2; index >= 0 && index >= count - LENGTH; index--) {
      const before = index % LENGTH;
      const beforeMs = timesMs[before] as number;
      if (beforeMs > atMs) continue;
      const after = (index + 1) % LENGTH;
      const share = (atMs - beforeMs) / ((timesMs[after] as number) - beforeMs || 1);
      if (share > 1) return null;
      return {
        azDeg: (azDegs[before] as number) * (1 - share) + (azDegs[after] as number) * share,
        elDeg: (elDegs[before] as number) * (1 - share) + (elDegs[after] as number) * share,
      };
    }
    return null;
  }
}
