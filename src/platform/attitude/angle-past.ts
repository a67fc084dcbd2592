const KEPT_MS = 11_000;

interface Knot {
  readonly atMs: number;
  readonly deg: number;
  readonly rateDegS: number;
}

/** The estimates of one angle over the last ten seconds, joined by cubics. */
export class AnglePast {
  private knots: Knot[];
  private prunedAtMs: number;

  constructor(atMs: number, deg: number) {
    this.knots = [{ atMs, deg, rateDegS: 0 }];
    this.prunedAtMs = atMs;
  }

  add(atMs: number, deg: number, rateDegS: number): void {
    this.knots.push({ atMs, deg, rateDegS });
    if (atMs - this.prunedAtMs < KEPT_MS) return;
    this.prunedAtMs = atMs;
    this.knots = this.knots.filter((knot) => atMs - knot.atMs <= KEPT_MS);
  }

  /** For a time before the last estimate. */
  at(atMs: number): number {
    const after = this.knots.findLastIndex((knot) => knot.atMs <= atMs) + 1;
    const to = this.knots[after] as Knot;
    if (after === 0) return to.deg;
    const from = this.knots[after - 1] as Knot;
    const spanS = (to.atMs - from.atMs) / 1000;
    const part = (atMs - from.atMs) / (to.atMs - from.atMs);
    const riseDeg = to.deg - from.deg;
    const bendDeg =
      (1 - part) * (from.rateDegS * spanS - riseDeg) - part * (to.rateDegS * spanS - riseDeg);
    return from.deg + part * riseDeg + part * (1 - part) * bendDeg;
  }
}
