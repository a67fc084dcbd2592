import type { Random } from '../../src/core/random.js';

/** Each stage steepens the spectrum over this span of frequencies. */
const STAGE_SPAN = 4;
const STAGES = 3;

/** A low-pass filter with one pole, and after it stages that add a third of a pole's slope. */
function createFilter(cornerHz: number, stepMs: number): (input: number) => number {
  const shareAt = (hz: number): number => 1 - Math.exp((-2 * Math.PI * hz * stepMs) / 1000);
  const first = { share: shareAt(cornerHz), value: 0 };
  const stages = Array.from({ length: STAGES }, (_, stage) => ({
    share: shareAt(cornerHz * STAGE_SPAN ** (stage + 1 / 3)),
    value: 0,
  }));
  const passed = STAGE_SPAN ** (-1 / 3);
  return (input) => {
    first.value += first.share * (input - first.value);
    let output = first.value;
    for (const stage of stages) {
      stage.value += stage.share * (output - stage.value);
      output = passed * output + (1 - passed) * stage.value;
    }
    return output;
  };
}

/** Noise of unit RMS that is flat up to a corner and then falls as f^(−8/3), as in ITU-R P.1853. */
export class SteepScintillation {
  private readonly filter: (input: number) => number;
  private readonly scale: number;
  private value = 0;
  private nextMs: number;

  constructor(
    private readonly random: Random,
    cornerHz: number,
    private readonly stepMs: number,
  ) {
    const settlingSteps = Math.ceil(2000 / cornerHz / stepMs);
    const ringing = createFilter(cornerHz, stepMs);
    let energy = 0;
    for (let step = 0; step < settlingSteps; step++) energy += ringing(step === 0 ? 1 : 0) ** 2;
    this.scale = 1 / Math.sqrt(energy);
    this.filter = createFilter(cornerHz, stepMs);
    this.nextMs = -settlingSteps * stepMs;
  }

  /** The value at a time since the start. It cannot go back. */
  at(elapsedMs: number): number {
    for (; this.nextMs <= elapsedMs; this.nextMs += this.stepMs) {
      this.value = this.scale * this.filter(this.random.gaussian());
    }
    return this.value;
  }
}
