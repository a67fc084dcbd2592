/** A start counts as one from rest after this long with the same reading. */
const REST_MS = 250;
const PROOFS = 3;
const LEAST_PUSHED_MS = 2000;

/**
 * Finds a jam under set-points too near to tell from a dead band, as probes are. An axis that has
 * turned round for small errors has shown that its dead band is smaller than those.
 */
export class NudgeWatch {
  /** The smallest errors for which it has turned round from rest, in rising order. */
  private readonly proofsDeg = new Array<number>(PROOFS).fill(Infinity);
  private restDeg = NaN;
  private restAtMs = 0;
  private readAtMs = 0;
  private lastWay = 0;
  /** Where it last turned round, and the error that made it. */
  private turnDeg = NaN;
  private causeDeg = Infinity;
  /** Since it came to rest: the largest errors each way, and how long they were enough to move it. */
  private upDeg = 0;
  private downDeg = 0;
  private pushedMs = 0;
  /** The stall time runs from the first push that is not long past. */
  private firstPushAtMs = 0;
  private lastPushAtMs = -Infinity;

  constructor(
    private readonly resolutionDeg: number,
    private readonly leastDeg: number,
    private readonly stallMs: number,
  ) {}

  restart(): void {
    this.restDeg = NaN;
  }

  /** True once the axis has ignored, for the stall time, what used to move it. */
  isJammed(deg: number, orderDeg: number, atMs: number): boolean {
    const movedDeg = deg - this.restDeg;
    if (!(Math.abs(movedDeg) < this.resolutionDeg / 2))
      this.noteMove(deg, Math.sign(movedDeg), atMs);
    const errorDeg = orderDeg - deg;
    const enoughDeg = 0.95 * Math.max(this.proofsDeg[PROOFS - 1] as number, this.leastDeg);
    this.upDeg = Math.max(this.upDeg, errorDeg);
    this.downDeg = Math.max(this.downDeg, -errorDeg);
    const pushed = Math.abs(errorDeg) >= enoughDeg;
    if (pushed && atMs - this.lastPushAtMs > this.stallMs)
      [this.firstPushAtMs, this.pushedMs] = [atMs, 0];
    if (pushed) [this.lastPushAtMs, this.pushedMs] = [atMs, this.pushedMs + atMs - this.readAtMs];
    this.readAtMs = atMs;
    // Less than this may be rounding at the edge of the dead band.
    const plain = this.upDeg + this.downDeg >= 2 * enoughDeg;
    const long = this.pushedMs >= LEAST_PUSHED_MS && atMs - this.firstPushAtMs >= this.stallMs;
    return pushed && plain && long;
  }

  private noteMove(deg: number, way: number, atMs: number): void {
    const { proofsDeg } = this;
    // A reading that flickers proves nothing: the move must go on for three steps.
    if (way !== this.lastWay) {
      const fromRest = way === -this.lastWay && atMs - this.restAtMs >= REST_MS;
      this.causeDeg = fromRest ? (way > 0 ? this.upDeg : this.downDeg) : Infinity;
      this.turnDeg = this.restDeg;
    }
    const wentOn = Math.abs(deg - this.turnDeg) > 2.5 * this.resolutionDeg;
    if (wentOn && this.causeDeg > 0 && this.causeDeg < (proofsDeg[PROOFS - 1] as number)) {
      proofsDeg[PROOFS - 1] = this.causeDeg;
      proofsDeg.sort((a, b) => a - b);
    }
    if (wentOn) this.causeDeg = Infinity;
    this.lastWay = way;
    this.restDeg = deg;
    this.restAtMs = this.readAtMs = atMs;
    this.upDeg = this.downDeg = 0;
    this.lastPushAtMs = -Infinity;
  }
}
