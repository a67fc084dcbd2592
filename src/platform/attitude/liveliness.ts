const MEMORY_MS = 20_000;
/** An angle that has lately gone this far both up and down is at sea. */
const LIVELY_SWING_DEG = 0.5;
/** No sensor that is of use here counts in larger steps. */
const COARSEST_DEG = 0.1;

/** Whether one angle has been swinging, so that a reading which then stands still is suspect. */
export class Liveliness {
  /** The smallest change that has been seen. */
  resolutionDeg = COARSEST_DEG;
  private upDeg = 0;
  private downDeg = 0;
  private changedAtMs = 0;

  /** As of the last change. */
  get isLively(): boolean {
    return Math.min(this.upDeg, this.downDeg) > LIVELY_SWING_DEG;
  }

  note(atMs: number, changeDeg: number): void {
    if (changeDeg === 0) return;
    const sizeDeg = Math.abs(changeDeg);
    const kept = Math.exp((this.changedAtMs - atMs) / MEMORY_MS);
    this.changedAtMs = atMs;
    this.resolutionDeg = Math.min(this.resolutionDeg, sizeDeg);
    // A last digit that flickers is no motion.
    const countedDeg = sizeDeg > 1.5 * this.resolutionDeg ? changeDeg : 0;
    this.upDeg = kept * this.upDeg + Math.max(0, countedDeg);
    this.downDeg = kept * this.downDeg + Math.max(0, -countedDeg);
  }

  forget(): void {
    this.upDeg = 0;
    this.downDeg = 0;
  }
}
