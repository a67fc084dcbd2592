const SWINGS = 3;

/**
 * Finds a jam under a set-point that goes to and fro. Probes grow while the axis ignores them, so
 * they come to be wider than any dead band that leaves tracking possible.
 */
export class SwingWatch {
  private restDeg = NaN;
  private lowDeg = Infinity;
  private highDeg = -Infinity;
  private way = 0;
  private swings = 0;
  private firstAtMs = 0;

  constructor(
    private readonly resolutionDeg: number,
    private readonly spanDeg: number,
    private readonly stallMs: number,
  ) {}

  restart(): void {
    this.restDeg = NaN;
  }

  isJammed(deg: number, orderDeg: number, atMs: number): boolean {
    // One step either way may be a reading that flickers.
    if (!(Math.abs(deg - this.restDeg) < 1.5 * this.resolutionDeg)) {
      this.restDeg = deg;
      this.lowDeg = this.highDeg = orderDeg;
      this.way = this.swings = 0;
    }
    this.lowDeg = Math.min(this.lowDeg, orderDeg);
    this.highDeg = Math.max(this.highDeg, orderDeg);
    const up = this.way <= 0 && orderDeg - this.lowDeg >= this.spanDeg;
    const down = this.way >= 0 && this.highDeg - orderDeg >= this.spanDeg;
    if (!up && !down) return false;
    this.way = up ? 1 : -1;
    this.lowDeg = this.highDeg = orderDeg;
    if (this.swings++ === 0) this.firstAtMs = atMs;
    return this.swings >= SWINGS && atMs - this.firstAtMs >= this.stallMs;
  }
}
