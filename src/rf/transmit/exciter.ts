import { BoresightError } from '../../core/errors.js';
import type { Device } from '../../equipment/device.js';
import type { Context } from '../context.js';
import { ExciterStage } from './exciter-stage.js';
import type { Interlock } from './interlocks/interlocks.js';
import type { Lineup } from './lineup.js';
import type { Verdict } from './interlocks/verdict.js';

type Role = 'converter' | 'modem';

/** What drives a chain's amplifier: its modem and its converter, on and off with the carrier. */
export class Exciter {
  private readonly stages: ReadonlyMap<Device, ExciterStage>;

  constructor(
    chainId: string,
    private readonly lineup: Lineup,
    context: Context,
  ) {
    const devices = [...lineup.converters, ...lineup.modems];
    this.stages = new Map(devices.map((device) => [device, new ExciterStage(device)]));
    for (const { id, modem } of devices) {
      context.guardSetting(id, modem ? 'carrierOn' : 'muted', (value) => {
        if (!lineup.shared || value !== (modem !== undefined)) return;
        const message = `${id} feeds a shared amplifier, so only transmit on ${chainId} turns it on`;
        throw new BoresightError('refused', message);
      });
    }
  }

  /** The modem or the converter is proven off, so this carrier cannot leave its amplifier. */
  get off(): boolean {
    return this.stage('modem')?.off === true || this.stage('converter')?.off === true;
  }

  get turningOn(): boolean {
    return [...this.stages.values()].some(({ turningOn }) => turningOn);
  }

  get turningOff(): boolean {
    return [...this.stages.values()].some(({ turningOff }) => turningOff);
  }

  /** The first that does not pass the carrier yet. */
  get awaited(): ExciterStage | undefined {
    const converter = this.stage('converter');
    const modem = this.stage('modem');
    if (converter && !converter.up) return converter;
    return modem && !modem.up ? modem : undefined;
  }

  get mutedByHand(): boolean {
    return [...this.stages.values()].some(({ mutedByHand }) => mutedByHand === 'tripped');
  }

  /** The converter comes up before the modem, so that it never switches a carrier on. */
  drive(on: boolean, nowMs: number): void {
    if (this.stages.size === 0) return;
    const converter = this.stage('converter');
    const modem = this.stage('modem');
    for (const stage of this.stages.values()) {
      if (stage !== converter && stage !== modem) stage.leavePath();
    }
    if (on) {
      if (!this.lineup.awaitsSpare('converter')) converter?.keepOn(nowMs);
      if ((converter?.up ?? true) && !this.lineup.awaitsSpare('modem')) modem?.keepOn(nowMs);
    } else {
      modem?.keepOff(this.lineup.shared, nowMs);
      converter?.keepOff(this.lineup.shared, nowMs);
    }
  }

  assumeOn(): void {
    this.stage('converter')?.assumeOn();
    this.stage('modem')?.assumeOn();
  }

  reset(): void {
    for (const stage of this.stages.values()) stage.rearm();
  }

  interlocks(): Interlock[] {
    return (['converter', 'modem'] as const).flatMap((role): Interlock[] => [
      {
        name: `${role}-fault`,
        reason: `the ${role} reports a fault`,
        graceCovers: (verdict) => verdict === 'unknown',
        check: () => this.verdict(role, 'fault'),
      },
      {
        name: `${role}-muted`,
        reason: `the ${role} is muted`,
        check: () => this.verdict(role, 'mutedByHand'),
      },
    ]);
  }

  private verdict(role: Role, what: 'fault' | 'mutedByHand'): Verdict {
    const stage = this.stage(role);
    if (stage === undefined) return 'not-fitted';
    return this.lineup.awaitsSpare(role) ? 'masked' : stage[what];
  }

  private stage(role: Role): ExciterStage | undefined {
    const device = this.lineup[role];
    return device && this.stages.get(device);
  }
}
