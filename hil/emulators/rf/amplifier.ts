import type { Cancel } from '../../../src/core/clock.js';
import type { EmulatorContext } from '../emulator.js';

const SHUTDOWN_C = 90;

/** What every amplifier does with RF, whatever its protocol. docs/rf-equipment.md lists the signals. */
export class AmplifierModel {
  /** RF comes back by itself when a fault clears, unless it was muted meanwhile. */
  restartsItself = true;
  readonly stop: Cancel;
  private wanted: boolean;
  /** False while a tube has no high voltage. */
  private ready: boolean;

  constructor(
    private readonly context: EmulatorContext,
    { attenuationDb = 10, ready = true } = {},
  ) {
    const { signals, options } = context;
    signals.declare({
      radiating: false,
      outputDbm: null,
      attenuationDb,
      permit: true,
      ignoresMutePin: options.ignoresMutePin === true,
      fault: '',
      stuckOn: false,
      panelMute: false,
      panelUnmute: false,
      powered: true,
      referenceLocked: true,
      temperatureC: 40,
      reflectedDbm: 0,
      driveDbm: -10,
      gainDb: 60,
      saturatedDbm: 53,
      compressionKnee: 0,
      startsOn: options.startsOn === true,
    });
    this.wanted = this.is('startsOn');
    this.ready = ready;
    this.stop = signals.onChange((name, value) => {
      // The panel's keys work the same switch as the remote command, so either undoes the other.
      if ((name === 'panelMute' || name === 'panelUnmute') && value === true) {
        this.enable(name === 'panelUnmute');
        signals.set(name, false);
      }
      this.update();
    });
    this.update();
  }

  /** The unit's own RF switch, which it remembers through a power cut. */
  get enabled(): boolean {
    return this.wanted;
  }

  get fault(): string {
    const fault = String(this.context.signals.get('fault') ?? '');
    return fault || (this.number('temperatureC') >= SHUTDOWN_C ? 'temperature' : '');
  }

  get mutedByPin(): boolean {
    return !this.is('permit') && !this.is('ignoresMutePin');
  }

  get hardwareMuted(): boolean {
    return this.mutedByPin || !this.is('referenceLocked');
  }

  /** The power that it delivers; `null` while it delivers none. */
  get outputDbm(): number | null {
    return this.context.signals.get('outputDbm') as number | null;
  }

  is(signal: string): boolean {
    return this.context.signals.get(signal) === true;
  }

  number(signal: string): number {
    return Number(this.context.signals.get(signal) ?? -Infinity);
  }

  enable(on: boolean): void {
    if (on || !this.is('stuckOn')) this.wanted = on;
    this.update();
  }

  setReady(ready: boolean): void {
    this.ready = ready;
    this.update();
  }

  private update(): void {
    const { signals } = this.context;
    if (this.fault !== '' && !this.restartsItself && !this.is('stuckOn')) this.wanted = false;
    // The plant gives it an input only where the chain has a modem or a converter.
    const inputDbm = this.number(this.is('fed') ? 'inputDbm' : 'driveDbm');
    const outputDbm = this.compressed(
      inputDbm + this.number('gainDb') - this.number('attenuationDb'),
    );
    signals.set('outputDbm', this.radiates() && Number.isFinite(outputDbm) ? outputDbm : null);
    signals.set('radiating', this.radiates());
  }

  /** Rapp's model. The larger the knee, the sharper; 0 is linear up to saturation. */
  private compressed(linearDbm: number): number {
    const saturatedDbm = this.number('saturatedDbm');
    const knee = this.number('compressionKnee');
    if (knee <= 0) return Math.min(linearDbm, saturatedDbm);
    return (
      linearDbm - (10 / knee) * Math.log10(1 + 10 ** ((knee * (linearDbm - saturatedDbm)) / 10))
    );
  }

  private radiates(): boolean {
    return this.wanted && this.ready && this.is('powered') && !this.fault && !this.hardwareMuted;
  }
}
