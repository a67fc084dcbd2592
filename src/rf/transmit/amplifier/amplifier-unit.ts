import type { Clock } from '../../../core/clock.js';
import type { DeviceWith, Readings } from '../../../equipment/device.js';
import { KeptSettings } from '../../redundancy/device-settings.js';
import type { Protected } from '../../redundancy/types.js';
import { answerMsOf, Keyer } from './keyer.js';
import { TubeSequencer } from './tube-sequencer.js';
import { type Verdict, verdictOf } from '../interlocks/verdict.js';

const DEFAULT_MAX_TEMPERATURE_C = 85;
const COOLED_BY_C = 3;
/** A unit that has given no temperature this long after its first answer has no thermometer. */
const FIRST_TEMPERATURE_MS = 3000;
const EXCHANGES_A_ROUND = 14;
/** No modem is turned down this far between two readings of the meter. */
const GONE_DB = 20;
/** A power meter lags a change of the attenuator or the mute by about this. */
const METER_LAG_MS = 300;

export const NO_OUTPUT = 'is unmuted, but its meter shows no output';

export interface AmplifierSetup {
  readonly device: DeviceWith<'amplifier'>;
  readonly maxTemperatureC: number | undefined;
  readonly muteLimitMs: number;
  /** Its enable line passes the permit relay, if its chain has one. */
  readonly onPermit: boolean;
  readonly clock: Clock;
}

/** One amplifier of a chain: its health, its mute and, for a tube, its high voltage. */
export class AmplifierUnit implements Protected {
  readonly device: DeviceWith<'amplifier'>;
  readonly settings: KeptSettings;
  readonly keyer: Keyer;
  readonly tube: TubeSequencer | undefined;
  /** The last that was read. */
  lastAttenuationDb: number | null = null;
  /** What it would put out with no attenuation, by its own meter; `null` until that is read. */
  fullPowerDbm: number | null = null;
  /** An open permit relay is known to cut it off. A unit with a setting for that must have said so. */
  obeysPermit: boolean;
  /** It is unmuted, but its meter reads nothing, or no longer what it did at this setting. */
  outputGone = false;
  private shownDbm: number | null = null;
  private steadySinceMs = 0;
  /** Someone has said that it is switched off. That holds only while it stays silent. */
  private vouchedOff = false;
  private hot = false;
  /** Some models lack one, so it counts as fitted once it has a limit or has given a reading. */
  private hasThermometer: boolean;
  private firstHeardMs = Infinity;

  constructor({ device, maxTemperatureC, muteLimitMs, onPermit, clock }: AmplifierSetup) {
    const { tube } = device.amplifier;
    const maxC = maxTemperatureC ?? DEFAULT_MAX_TEMPERATURE_C;
    this.device = device;
    this.settings = new KeptSettings(device);
    this.keyer = new Keyer(device, muteLimitMs);
    this.tube = tube && new TubeSequencer(device, tube, clock);
    this.obeysPermit = onPermit && device.points.permitObeyed === undefined;
    this.hasThermometer = maxTemperatureC !== undefined;
    device.onReading((readings, atMs) => {
      const { temperatureC, permitObeyed } = readings;
      if (permitObeyed != null) this.obeysPermit = onPermit && permitObeyed;
      if (device.online) this.vouchedOff = false;
      this.firstHeardMs = Math.min(this.firstHeardMs, atMs);
      this.notePower(readings, atMs);

      if (temperatureC == null) return;
      this.hasThermometer = true;
      this.hot = temperatureC > maxC - (this.hot ? COOLED_BY_C : 0);
    });
  }

  get id(): string {
    return this.device.id;
  }

  /** Follows the attenuator between two readings of the meter. */
  get powerDbm(): number | null {
    return this.fullPowerDbm === null ? null : this.fullPowerDbm - (this.lastAttenuationDb ?? 0);
  }

  /** Known not to radiate. */
  get cold(): boolean {
    return this.keyer.muted || this.vouchedOff;
  }

  get offline(): Verdict {
    if (this.device.offlineReason !== null) return 'tripped';
    return this.device.values.rfOn == null ? 'unknown' : 'clear';
  }

  get fault(): Verdict {
    const { fault } = this.device.values;
    return this.tube?.state === 'fault'
      ? 'tripped'
      : verdictOf(fault == null ? null : fault !== '');
  }

  get temperature(): Verdict {
    if (!this.hasThermometer) return 'not-fitted';
    return verdictOf(this.device.values.temperatureC == null ? null : this.hot);
  }

  get reference(): Verdict {
    if (!this.device.points.referenceLocked) return 'not-fitted';
    const locked = this.device.values.referenceLocked;
    return verdictOf(locked == null ? null : !locked);
  }

  /** What is wrong with the unit itself, in words, other than silence. */
  get trouble(): string | null {
    if (this.fault === 'tripped') return this.device.values.fault || 'a fault is latched';
    if (this.temperature === 'tripped') return 'it is too hot';
    return this.reference === 'tripped' ? 'its reference is unlocked' : null;
  }

  get ailment(): string | null {
    return this.offline === 'tripped' ? 'it does not answer' : this.trouble;
  }

  /** `null` while that is not known. */
  get healthy(): boolean | null {
    if (this.offline === 'tripped' || this.trouble !== null) return false;
    return this.offline === 'unknown' || this.fault === 'unknown' ? null : true;
  }

  /** It has only just been heard from, and may yet turn out to be too hot. */
  awaitsTemperature(nowMs: number): boolean {
    if (this.hasThermometer || !this.device.online || !this.device.points.temperatureC)
      return false;
    return (
      nowMs - this.firstHeardMs <
      Math.max(FIRST_TEMPERATURE_MS, EXCHANGES_A_ROUND * answerMsOf(this.device))
    );
  }

  vouchOff(): void {
    this.vouchedOff = true;
    this.keyer.assumeOff();
  }

  async reset(): Promise<void> {
    if (this.tube) this.tube.reset();
    else if (this.fault === 'tripped') await this.device.amplifier.resetFault?.();
  }

  private notePower({ attenuationDb, forwardPowerDbm }: Readonly<Readings>, atMs: number): void {
    const { points } = this.device;
    if (attenuationDb != null && attenuationDb !== this.lastAttenuationDb) {
      this.lastAttenuationDb = attenuationDb;
      if (!this.outputGone) this.shownDbm = null;
      this.steadySinceMs = atMs;
    }
    if (!this.keyer.radiating || (points.attenuationDb && this.lastAttenuationDb === null)) {
      this.fullPowerDbm = this.shownDbm = null;
      this.outputGone = false;
      this.steadySinceMs = atMs;
    } else if (forwardPowerDbm !== undefined && atMs - this.steadySinceMs >= METER_LAG_MS) {
      this.fullPowerDbm =
        forwardPowerDbm === null ? null : forwardPowerDbm + (this.lastAttenuationDb ?? 0);
      const { fullPowerDbm, shownDbm } = this;
      const fell = shownDbm !== null && (fullPowerDbm ?? -Infinity) < shownDbm - GONE_DB;
      // A meter that cannot say "nothing" reads 0 dBm.
      this.outputGone = fell || forwardPowerDbm === 0;
      if (!this.outputGone) this.shownDbm = fullPowerDbm;
    }
  }
}
