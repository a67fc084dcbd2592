import { OnDelay } from '../../core/on-delay.js';
import type { Device } from '../../equipment/device.js';
import { KeptSettings } from './device-settings.js';
import type { Protected } from './types.js';

const MUTE_AGAIN_MS = 500;
const MUTE_LIMIT_MS = 1000;

/** A converter or a modem: its health, its settings, and its mute while it is off line. */
export class DeviceUnit<Kind extends Device = Device> implements Protected {
  readonly settings: KeptSettings;
  /** It has been told to mute for as long as that may take. */
  muteOverdue = false;
  private readonly overdue = new OnDelay(MUTE_LIMIT_MS);
  private muting = false;
  private muteAtMs = 0;

  constructor(readonly device: Kind) {
    this.settings = new KeptSettings(device);
  }

  get id(): string {
    return this.device.id;
  }

  get ailment(): string | null {
    const { offlineReason, values } = this.device;
    if (offlineReason !== null) return 'it does not answer';
    return values.fault || (values.referenceLocked === false ? 'its reference is unlocked' : null);
  }

  get healthy(): boolean | null {
    if (this.ailment !== null) return false;
    return this.device.values.fault == null ? null : true;
  }

  get canMute(): boolean {
    return this.device.modem !== undefined || this.device.points.muted?.settable === true;
  }

  /** By read-back; `null` while that is not known. */
  get muted(): boolean | null {
    const { modem, values, points } = this.device;
    if (modem) return values.carrierOn == null ? null : values.carrierOn === false;
    return points.muted && values.muted == null ? null : values.muted === true;
  }

  /** Called with `false` while it is someone else's to key. */
  keepMuted(wanted: boolean, nowMs: number): void {
    const { device } = this;
    const owed = wanted && !this.muted;
    this.muteOverdue = this.overdue.holds(owed, nowMs);
    if (!owed) this.muteAtMs = 0;
    if (!owed || !this.canMute || !device.online || this.muting || nowMs < this.muteAtMs) return;
    this.muteAtMs = nowMs + MUTE_AGAIN_MS;
    this.muting = true;
    // It is sent again until a reading confirms it.
    const done = (): void => void (this.muting = false);
    (device.modem?.carrierOff() ?? device.set('muted', true, { urgent: true })).then(done, done);
  }
}
