import { messageOf } from '../../core/errors.js';
import type { Device } from '../../equipment/device.js';
import { type Verdict, verdictOf } from './interlocks/verdict.js';

const AGAIN_MS = 500;
/** Each try holds a silent unit's bus for a whole time-out. */
const SILENT_AGAIN_MS = 5000;
/** The first may have been read just before a fault. */
const HEALTHY_READINGS = 2;

/** Turns the output of one modem or converter on and off, and believes only what is read back. */
export class ExciterStage {
  /** Why it last refused to come on. */
  refusal: string | null = null;
  /** It was last seen on, and this station has not turned it off since. */
  private seenOn = false;
  /** Since it went off unasked: how often it has said that it has no fault. */
  private healthyReadings: number | null = null;
  /** It has been part of a carrier, or may have been, and has not been seen off since. */
  private offOwed: boolean;
  private wanted = false;
  private sending = 0;
  private sendingOn = 0;
  private sentOn: boolean | null = null;
  private sentAtMs = -Infinity;

  constructor(readonly device: Device) {
    // A modem may be left over from a carrier before the start. A converter alone sends nothing.
    this.offOwed = device.modem !== undefined;
    device.onReading(({ fault }) => this.read(fault));
  }

  /** Some converters have no mute, and some only tell of it. */
  get switchable(): boolean {
    return this.device.modem !== undefined || this.device.points.muted?.settable === true;
  }

  /** It passes the carrier, as far as anyone knows. */
  get up(): boolean {
    if (!this.device.modem && !this.device.points.muted) return true;
    return !this.offUnderWay && (this.on ?? this.seenOn);
  }

  /** Read back as off, with nothing on its way that could change that. */
  get off(): boolean {
    return this.on === false && !this.turningOn;
  }

  /** It has been told to come on and has not answered, so a reading of "off" proves nothing. */
  get turningOn(): boolean {
    return this.sendingOn > 0;
  }

  get turningOff(): boolean {
    return this.offOwed && this.switchable && this.device.online;
  }

  /** Whether someone other than this station has turned it off. */
  get mutedByHand(): Verdict {
    const { on } = this;
    if (!this.device.modem && !this.device.points.muted) return 'not-fitted';
    if (on === null) return 'masked';
    return verdictOf(this.switchable ? (this.healthyReadings ?? 0) >= HEALTHY_READINGS : !on);
  }

  get fault(): Verdict {
    const { fault, referenceLocked } = this.device.values;
    return verdictOf(fault == null ? null : fault !== '' || referenceLocked === false);
  }

  /** One that someone has turned off is left so, until it is on again or `rearm` is called. */
  keepOn(nowMs: number): void {
    this.wanted = this.offOwed = true;
    if (this.on === false && this.healthyReadings === null && this.sending === 0)
      this.send(true, nowMs);
  }

  /** Unless it must `stayOff`, it is turned off once after each carrier and then left alone. */
  keepOff(stayOff: boolean, nowMs: number): void {
    this.wanted = false;
    if (this.off) this.offOwed = false;
    else if (stayOff || (this.offOwed && this.device.online)) this.send(false, nowMs);
  }

  /** A carrier was found on the air. If this turns out to be off, it must not be turned on. */
  assumeOn(): void {
    this.seenOn = true;
  }

  rearm(): void {
    this.healthyReadings = null;
  }

  /** Its group has it now, and mutes it. */
  leavePath(): void {
    this.wanted = this.seenOn = this.offOwed = false;
    this.healthyReadings = null;
  }

  private get on(): boolean | null {
    const { carrierOn, muted } = this.device.values;
    if (this.device.modem) return carrierOn == null ? null : carrierOn === true;
    return muted == null ? null : muted !== true;
  }

  private get offUnderWay(): boolean {
    return this.sentOn === false && this.sending > 0;
  }

  private read(fault: string | null | undefined): void {
    const { on } = this;
    if (on === true) {
      this.seenOn = !this.offUnderWay && (this.wanted || !this.offOwed);
      this.healthyReadings = null;
    } else if (on === false && this.seenOn) {
      this.seenOn = false;
      this.healthyReadings = 0;
    }
    if (this.healthyReadings === null || this.healthyReadings >= HEALTHY_READINGS) return;
    // A unit that mutes itself for a fault has not been muted by a person.
    if (fault) this.healthyReadings = null;
    else if (fault === '') this.healthyReadings++;
  }

  private send(on: boolean, nowMs: number): void {
    const { device } = this;
    const waitMs = device.online ? AGAIN_MS : SILENT_AGAIN_MS;
    const repeats = on === this.sentOn && (this.sending > 0 || nowMs - this.sentAtMs < waitMs);
    if (repeats || !this.switchable) return;
    this.sentOn = on;
    this.sentAtMs = nowMs;
    this.seenOn = false;
    this.refusal = null;
    this.sending++;
    if (on) this.sendingOn++;
    const { modem } = device;
    const command = modem
      ? modem[on ? 'carrierOn' : 'carrierOff']()
      : device.set('muted', !on, { urgent: !on });
    void command
      .catch((error: unknown) => (this.refusal = messageOf(error)))
      .then(() => {
        this.sending--;
        if (on) this.sendingOn--;
      });
  }
}
