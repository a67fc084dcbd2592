import type { Clock } from '../core/clock.js';
import { hasCode, messageOf } from '../core/errors.js';
import type { DeviceWith } from '../equipment/device.js';
import type { RadioMode, RadioSide } from '../equipment/radio.js';

/** Less than an SSB or a packet receiver notices. */
const TUNING_STEP_HZ = 10;
/** The coarsest step to which a radio rounds what it is given. */
const COARSE_STEP_HZ = 100;
const RETRY_MS = 5000;

export interface Wanted {
  readonly frequencyHz: number;
  /** `null` leaves the mode as it is. */
  readonly mode: RadioMode | null;
  /** `null` turns the tone off, and `undefined` leaves it as it is. */
  readonly toneHz?: number | null | undefined;
  /** Told where a person has turned the dial to. False if that is not to be followed. */
  readonly onDial?: ((frequencyHz: number) => boolean) | undefined;
}

/** One thing that a radio is told. Its refusal holds up none of the others. */
class RadioSetting<Value> {
  /** What the radio last took. */
  value: Value | undefined;
  problem: string | null = null;
  private notBeforeMs = 0;

  constructor(
    private readonly what: string,
    private readonly clock: Clock,
  ) {}

  async set(value: Value, send: (value: Value) => Promise<void> | undefined): Promise<void> {
    if (value === this.value || this.clock.monotonicMs() < this.notBeforeMs) return;
    this.value = undefined;
    try {
      await send(value);
      this.value = value;
      this.problem = null;
    } catch (error) {
      if (hasCode(error, 'superseded')) return;
      this.notBeforeMs = this.clock.monotonicMs() + RETRY_MS;
      this.problem = `its ${this.what}: ${messageOf(error)}`;
    }
  }

  forget(): void {
    this.value = undefined;
    this.problem = null;
  }
}

/** Keeps one side of a radio on the frequency, mode and tone that are wanted. */
export class RadioTuner {
  private readonly frequency: RadioSetting<number>;
  private readonly mode: RadioSetting<RadioMode>;
  private readonly tone: RadioSetting<number | null>;
  private busy = false;
  private outdated = false;

  constructor(
    private readonly device: DeviceWith<'radio'>,
    private readonly side: RadioSide,
    clock: Clock,
  ) {
    this.frequency = new RadioSetting('frequency', clock);
    this.mode = new RadioSetting('mode', clock);
    this.tone = new RadioSetting('tone', clock);
  }

  get problem(): string | null {
    const problem = this.frequency.problem ?? this.mode.problem ?? this.tone.problem;
    return problem && `${this.device.id} does not take ${problem}`;
  }

  /** Everything is sent again, and the dial is not believed until it has been set. */
  startAfresh(): void {
    this.outdated = true;
  }

  /** `null` leaves the radio to its operator. */
  follow(wanted: Wanted | null): void {
    this.outdated ||= wanted === null || !this.device.online;
    if (this.busy) return;
    if (this.outdated) for (const each of [this.frequency, this.mode, this.tone]) each.forget();
    this.outdated = false;
    if (wanted === null || !this.device.online) return;
    this.busy = true;
    void this.apply(wanted).finally(() => (this.busy = false));
  }

  private async apply({ frequencyHz, mode, toneHz, onDial }: Wanted): Promise<void> {
    const { radio } = this.device;
    if (onDial && (await this.dialIsTurning(onDial))) return;
    const tune = (hz: number): Promise<void> =>
      this.side === 'main' ? radio.setReceiveHz(hz) : radio.setTransmitHz(hz);
    const isNear = Math.abs(frequencyHz - (this.frequency.value ?? NaN)) < TUNING_STEP_HZ;
    // The frequency goes first, since many radios bring back a band's last mode as they enter it.
    if (!isNear) await this.frequency.set(frequencyHz, tune);
    if (mode !== null && mode !== this.mode.value) {
      await this.mode.set(mode, () => radio.setMode?.(mode, this.side));
      // A new mode may shift the dial, and that is no person's doing.
      if (this.mode.value === mode) this.frequency.value = undefined;
    }
    if (toneHz !== undefined) await this.tone.set(toneHz, () => radio.setTone?.(toneHz));
  }

  /** While it turns, the radio is not tuned: that would pull against the hand on the dial. */
  private async dialIsTurning(onDial: (frequencyHz: number) => boolean): Promise<boolean> {
    const tunedHz = this.frequency.value;
    if (tunedHz === undefined || !this.device.radio.readReceiveHz) return false;
    const dialHz = await this.device.radio.readReceiveHz().catch(() => tunedHz);
    const stepHz = dialHz % COARSE_STEP_HZ === 0 ? COARSE_STEP_HZ : TUNING_STEP_HZ;
    if (this.outdated || Math.abs(dialHz - tunedHz) < stepHz) return this.outdated;
    this.frequency.value = dialHz;
    return onDial(dialHz);
  }
}
