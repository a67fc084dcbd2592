import type { LnbConfig } from './config.js';
import { OnDelay } from '../../core/on-delay.js';
import type { Gauge, Output } from '../../station/wiring/signals.js';

/** Longer than the supply takes to be switched on and read back. */
const FAULT_AFTER_MS = 3000;

/** `null` leaves an output as it was found. */
export interface LnbSetting {
  /** 18 V rather than 13 V. */
  readonly high: boolean | null;
  readonly tone: boolean | null;
}

export interface LnbWires {
  readonly power?: Output;
  readonly select18V?: Output;
  readonly tone?: Output;
  readonly current?: Gauge;
}

/** One LNB: keeps its supply as it should be, and judges it by the current that it draws. */
export class LnbUnit {
  trouble: string | null = null;
  private readonly starved = new OnDelay(FAULT_AFTER_MS);
  private readonly shorted = new OnDelay(FAULT_AFTER_MS);

  constructor(
    readonly wires: LnbWires,
    private readonly limits: Pick<LnbConfig, 'minCurrentMa' | 'maxCurrentMa'>,
  ) {}

  /** `null` while that is not known. One that has no meter is taken to work. */
  get healthy(): boolean | null {
    if (this.trouble !== null) return false;
    const currentMa = this.wires.current?.value;
    if (currentMa === undefined) return true;
    const { minCurrentMa, maxCurrentMa } = this.limits;
    return currentMa !== null && currentMa >= minCurrentMa && currentMa <= maxCurrentMa
      ? true
      : null;
  }

  update({ high, tone }: LnbSetting, nowMs: number): void {
    const { wires, limits } = this;
    wires.power?.keep(true, nowMs);
    if (high !== null) wires.select18V?.keep(high, nowMs);
    if (tone !== null) wires.tone?.keep(tone, nowMs);
    const currentMa = wires.current?.value ?? NaN;
    const starved = this.starved.holds(currentMa < limits.minCurrentMa, nowMs);
    const shorted = this.shorted.holds(currentMa > limits.maxCurrentMa, nowMs);
    if (shorted) this.trouble = 'the LNB draws too much current';
    else this.trouble = starved ? 'the LNB draws too little current' : null;
  }
}
