import { OnDelay } from '../../core/on-delay.js';
import type { Gauge, Output } from '../../station/wiring/signals.js';
import type { Wiring } from '../../station/wiring/wiring.js';
import { type Band, LNB_TYPES } from '../frequency-plan.js';
import type { Protected } from '../redundancy/types.js';
import type { LnbConfig } from './config.js';

/** Longer than the supply takes to be switched on and read back. */
export const POWER_UP_MS = 3000;

/** `null` leaves an output as it was found. */
export interface LnbSetting {
  /** 18 V rather than 13 V. */
  readonly high: boolean | null;
  readonly tone: boolean | null;
}

export interface LnbSetup {
  readonly id: string;
  readonly name: string;
  readonly config: LnbConfig;
  readonly wiring: Wiring;
  /** How long a wrong current must last to be a fault. */
  readonly faultAfterMs: number;
}

/** One LNB: keeps its supply as it should be, and judges it by the current that it draws. */
export class LnbUnit implements Protected {
  readonly id: string;
  readonly name: string;
  readonly bands: readonly Band[];
  readonly current: Gauge | undefined;
  ailment: string | null = null;
  /** A cold spare, whose supply is off on purpose. */
  private resting = false;
  private readonly config: LnbConfig;
  private readonly outputs: Partial<Record<'power' | 'select18V' | 'tone', Output>> = {};
  private readonly poweredUp = new OnDelay(POWER_UP_MS);
  private readonly starved: OnDelay;
  private readonly shorted: OnDelay;

  constructor({ id, name, config, wiring, faultAfterMs }: LnbSetup) {
    this.id = id;
    this.name = name;
    this.config = config;
    this.bands = config.bands ?? LNB_TYPES[config.type ?? 'universal'];
    this.starved = new OnDelay(faultAfterMs);
    this.shorted = new OnDelay(faultAfterMs);
    this.current = config.current ? wiring.gauge(config.current, 'current') : undefined;
    for (const key of ['power', 'select18V', 'tone'] as const) {
      const ref = config[key];
      if (ref !== undefined) this.outputs[key] = wiring.output(ref, key);
    }
  }

  /** `null` while that is not known. One that has no meter, or is resting, is taken to work. */
  get healthy(): boolean | null {
    if (this.ailment !== null) return false;
    const currentMa = this.current?.value;
    if (currentMa === undefined || this.resting) return true;
    const { minCurrentMa, maxCurrentMa } = this.config;
    return currentMa !== null && currentMa >= minCurrentMa && currentMa <= maxCurrentMa
      ? true
      : null;
  }

  update(powered: boolean, { high, tone }: LnbSetting, nowMs: number): void {
    const { outputs, config } = this;
    this.resting = !powered && outputs.power !== undefined;
    outputs.power?.keep(powered, nowMs);
    if (high !== null) outputs.select18V?.keep(high, nowMs);
    if (tone !== null) outputs.tone?.keep(tone, nowMs);
    const currentMa = this.current?.value ?? NaN;
    const starved = this.starved.holds(currentMa < config.minCurrentMa, nowMs);
    const shorted = this.shorted.holds(currentMa > config.maxCurrentMa, nowMs);
    if (!this.poweredUp.holds(!this.resting, nowMs)) this.ailment = null;
    else if (shorted) this.ailment = 'the LNB draws too much current';
    else this.ailment = starved ? 'the LNB draws too little current' : null;
  }
}
