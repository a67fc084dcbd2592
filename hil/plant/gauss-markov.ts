import type { Random } from '../../src/core/random.js';

/** Coloured noise of unit RMS. It steps on a grid, so its course does not depend on who looks. */
export class GaussMarkov {
  private readonly kept: number;
  private readonly fresh: number;
  private value: number;
  private nextMs: number;

  constructor(
    private readonly random: Random,
    timeConstantMs: number,
    private readonly stepMs: number,
  ) {
    this.kept = Math.exp(-stepMs / timeConstantMs);
    this.fresh = Math.sqrt(1 - this.kept ** 2);
    this.value = random.gaussian();
    this.nextMs = stepMs;
  }

  /** The value at a time since the start. It cannot go back. */
  at(elapsedMs: number): number {
    for (; this.nextMs <= elapsedMs; this.nextMs += this.stepMs) {
      this.value = this.kept * this.value + this.fresh * this.random.gaussian();
    }
    return this.value;
  }
}
