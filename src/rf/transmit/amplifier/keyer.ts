import { hasCode, messageOf } from '../../../core/errors.js';
import type { DeviceWith } from '../../../equipment/device.js';
import { OnDelay } from '../../../core/on-delay.js';

const MUTE_AGAIN_MS = 200;
/** A silent unit is asked seldom, because each try holds its bus for a whole time-out. */
const MUTE_SILENT_AGAIN_MS = 1000;
const MUTE_IDLE_AGAIN_MS = 10_000;
const UNMUTE_AGAIN_MS = 500;
const UNMUTE_LIMIT_MS = 5000;
/** Time for the fault behind a lost carrier to be read, so that it is named and acted on. */
const LOSS_LIMIT_MS = 2500;
/** The first may have been read just before a fault. */
const HEALTHY_READINGS = 2;
/** While this process is held up, no mute is sent or read back, and the amplifier is not to blame. */
const LONGEST_TICK_MS = 150;

/** An unmute and the round of polls that confirms it, with room for one that is lost. */
const EXCHANGES_AN_UNMUTE = 14;

export const answerMsOf = ({ amplifier }: DeviceWith<'amplifier'>): number =>
  amplifier.answerMs ?? 0;

const DROPOUTS = {
  muted: 'stopped transmitting without being told to',
  input: 'was muted by its mute input',
};

/** Mutes and unmutes one amplifier, and believes only what is read back. */
export class Keyer {
  /** It may be radiating: it was seen on, or told to be, and has not been seen off since. */
  live = false;
  /** It answers, has been told to mute for as long as it may take, and is still live. */
  stuck = false;
  /** Why it is not on though it should be, or `null`. */
  failure: string | null = null;

  private wanted: boolean | null = null;
  /** An unmute may yet take effect, so a reading of "off" proves nothing. */
  private unmuteOwed = false;
  private seenOn = false;
  /** How it stopped transmitting unasked. It is then kept muted, until `rearm`. */
  private dropout: keyof typeof DROPOUTS | null = null;
  /** How often it has said that it has no fault, since it was found muted. */
  private healthyReadings = 0;
  /** It has not said whether it has a fault since the last unmute. */
  private faultUnread = false;
  private unmutes = 0;
  private mutes = 0;
  private sentAtMs = -Infinity;
  private refusal = 'it still reads as muted';
  private readonly muteOverdue: OnDelay;
  private readonly unmuteOverdue: OnDelay;
  private readonly lost: OnDelay;

  constructor(
    private readonly device: DeviceWith<'amplifier'>,
    muteLimitMs: number,
  ) {
    this.muteOverdue = new OnDelay(muteLimitMs, LONGEST_TICK_MS);
    const unmuteLimitMs = Math.max(UNMUTE_LIMIT_MS, EXCHANGES_AN_UNMUTE * answerMsOf(device));
    this.unmuteOverdue = new OnDelay(unmuteLimitMs, LONGEST_TICK_MS);
    this.lost = new OnDelay(
      Math.max(LOSS_LIMIT_MS, (EXCHANGES_AN_UNMUTE / 2) * answerMsOf(device)),
    );
    device.onReading(({ rfOn, fault }) => {
      if (fault !== undefined) this.faultUnread = false;
      if (this.dropout === 'muted' && fault === '') this.healthyReadings++;
      if (rfOn === true) {
        this.live = true;
        if (this.unmutes === 0) this.unmuteOwed = false;
      } else if (rfOn === false && !this.unmuteOwed) this.live = false;
      this.watchOutput();
    });
  }

  /** Read back as muted, with nothing on its way that could change that. */
  get muted(): boolean {
    return !this.live && this.device.values.rfOn === false;
  }

  /** Whether RF leaves it, by its own word; `null` when that is not known. */
  get radiating(): boolean | null {
    const { rfOn, hardwareMuted } = this.device.values;
    return rfOn == null ? null : rfOn && hardwareMuted !== true;
  }

  /** Something other than this station has muted it, most likely a person. */
  get mutedAtPanel(): boolean {
    return this.dropout === 'muted';
  }

  /** How it stopped transmitting unasked, in words, or `null`. */
  get droppedOut(): string | null {
    return this.dropout && `${this.device.id} ${DROPOUTS[this.dropout]}`;
  }

  keepMuted(nowMs: number): void {
    const changed = this.wanted === true;
    this.wanted = this.seenOn = false;
    this.unmuteOverdue.holds(false, nowMs);
    this.stuck = this.muteOverdue.holds(this.live && this.device.online, nowMs);
    // A unit that is muted though healthy has not failed, so no spare may take its carrier over.
    const byHand = this.healthyReadings >= HEALTHY_READINGS;
    if (this.lost.holds(this.dropout !== null, nowMs) || byHand) this.failure = this.droppedOut;
    if (this.muted) {
      this.sentAtMs = -Infinity;
    } else if (changed || (this.mutes === 0 && nowMs - this.sentAtMs >= this.muteAgainMs)) {
      this.sentAtMs = nowMs;
      void this.mute();
    }
  }

  /** Until `ready`, such as while high voltage comes up, it only waits. */
  keepOn(ready: boolean, nowMs: number): void {
    // Someone may have muted it at its front panel, so it is not turned on again.
    if (this.dropout !== null) return this.keepMuted(nowMs);
    if (this.wanted !== true) {
      this.wanted = true;
      this.sentAtMs = -Infinity;
      this.stuck = this.muteOverdue.holds(false, nowMs);
      // Some amplifiers come on as their permit relay closes, with no unmute.
      if (!ready) this.suspectOn();
      this.watchOutput();
    }
    if (this.unmuteOverdue.holds(!this.seenOn, nowMs)) {
      const held = this.device.values.rfOn === true;
      this.failure = `${this.device.id} did not unmute: ${held ? 'its mute input holds it off' : this.refusal}`;
    }
    const due = ready && !this.seenOn && this.mutes === 0 && this.unmutes === 0;
    if (due && this.device.values.rfOn !== true) this.unmuteWhenDue(nowMs);
  }

  /** Forgets why it is not on: the request has ended, or a person has renewed it. */
  rearm(): void {
    if (this.dropout === null && this.failure === null) return;
    this.dropout = this.failure = null;
    this.healthyReadings = 0;
    this.refusal = 'it still reads as muted';
    this.lost.holds(false, 0);
  }

  /** It may have come on by itself, so only a mute that is read back shows that it is off. */
  suspectOn(): void {
    this.live = this.unmuteOwed = true;
    this.sentAtMs = -Infinity;
  }

  /** It was on before a restart, so it counts as on until it says otherwise. */
  assumeOn(): void {
    if (this.device.values.rfOn == null) this.live = true;
  }

  /** Takes someone's word that a silent unit is switched off. */
  assumeOff(): void {
    this.live = this.unmuteOwed = false;
  }

  private get muteAgainMs(): number {
    if (this.device.online) return MUTE_AGAIN_MS;
    return this.live ? MUTE_SILENT_AGAIN_MS : MUTE_IDLE_AGAIN_MS;
  }

  private watchOutput(): void {
    const { radiating } = this;
    if (this.wanted !== true || this.mutes > 0 || radiating === null) return;
    if (radiating) this.seenOn = true;
    else if (this.seenOn) this.dropout ??= this.device.values.rfOn ? 'input' : 'muted';
  }

  private async mute(): Promise<void> {
    this.mutes++;
    try {
      await this.device.amplifier.mute();
      // A mute cancels any unmute that has not left, though that may still wait on a slow line.
      if (!this.wanted) this.unmuteOwed = false;
    } catch {
      // It is sent again until a reading confirms it.
    }
    this.mutes--;
    if (this.unmutes === 0) this.unmuteOwed = false;
  }

  private unmuteWhenDue(nowMs: number): void {
    if (nowMs - this.sentAtMs < UNMUTE_AGAIN_MS) return;
    // On a slow line, one try after another would crowd out the reading that says why they fail.
    if (this.faultUnread && this.sentAtMs > -Infinity && this.device.values.fault != null) return;
    this.faultUnread = true;
    this.sentAtMs = nowMs;
    this.live = this.unmuteOwed = true;
    this.unmutes++;
    void this.device.amplifier
      .unmute()
      .catch((error: unknown) => {
        this.refusal = messageOf(error);
        if (this.wanted && hasCode(error, 'rejected')) this.failure = this.refusal;
      })
      .then(() => this.unmutes--);
  }
}
