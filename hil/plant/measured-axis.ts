/** What scoring needs of an axis, be it a model or a real one. */
export interface TrueAxis {
  trueDeg(): number;
  motorStarts(): number;
  travelDeg(): number;
}

/** Readings this long unchanged count as rest. */
const REST_MS = 1000;

/** The axis of a real drive, known only by its readings. */
export class MeasuredAxis implements TrueAxis {
  private deg: number | null = null;
  private movedAtMs = -Infinity;
  private starts = 0;
  private travelledDeg = 0;

  read(deg: number, atMs: number): void {
    if (this.deg !== null && deg !== this.deg) {
      if (atMs - this.movedAtMs >= REST_MS) this.starts++;
      this.movedAtMs = atMs;
      this.travelledDeg += Math.abs(deg - this.deg);
    }
    this.deg = deg;
  }

  trueDeg(): number {
    return this.deg ?? 0;
  }

  motorStarts(): number {
    return this.starts;
  }

  travelDeg(): number {
    return this.travelledDeg;
  }
}
