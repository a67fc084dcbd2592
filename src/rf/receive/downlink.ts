import { BoresightError, messageOf } from '../../core/errors.js';
import type { ValuesOf } from '../../core/point-specs.js';
import type { PointSpec } from '../../core/values.js';
import { type Conversion, convert, supplyVolts } from '../frequency-plan.js';
import { type Polarisation } from '../../equipment/polarisation.js';
import type { WritablePoint } from '../../station/points.js';
import type { Alarm } from '../../station/types.js';
import type { Antenna, Context } from '../context.js';
import type { Lnb } from './lnb.js';

const RETRY_MS = 2000;

const POINTS = {
  frequencyMHz: { label: 'Sky frequency', type: 'number', unit: 'MHz' },
  polarisation: { label: 'Polarisation', type: 'text' },
  loMHz: { label: 'LNB oscillator', type: 'number', unit: 'MHz' },
  ifMHz: { label: 'Frequency at the receiver', type: 'number', unit: 'MHz' },
  inverted: { label: 'The LNB inverts the spectrum', type: 'boolean' },
} satisfies Record<string, PointSpec>;

export type DownlinkPoints = ValuesOf<typeof POINTS>;

export interface Signal {
  readonly frequencyMHz: number;
  readonly polarisation?: Polarisation;
}

/** Tunes an antenna's LNB and receiver, by command or to the beacon of the target it tracks. */
export class Downlink {
  private readonly shown: Record<keyof typeof POINTS, WritablePoint>;
  private readonly alarm: Alarm;

  private wantedMHz: number | null = null;
  private retry: unknown;

  constructor(
    private readonly antenna: Antenna,
    readonly lnb: Lnb | undefined,
    private readonly context: Context,
  ) {
    const { id } = antenna;
    this.shown = context.points.defineAll(`antennas.${id}.downlink`, POINTS);
    this.alarm = context.alarms.define({
      id: `${id}.not-tuned`,
      severity: 'major',
      action: "Make the target's beacon frequency fit the LNB's bands and the receiver's range.",
    });
    antenna.onOrder((order) => {
      if (order.kind !== 'track') return;
      const { beacon } = context.targets.get(order.targetId).config;
      if (beacon === undefined) return this.alarm.set(null);
      this.tune(beacon).catch((error: unknown) => this.complain(error));
    });
    for (const [target, { beacon }] of Object.entries(context.config.targets)) {
      try {
        if (beacon) this.plan(beacon);
      } catch (error) {
        context.warn(`${id} cannot receive the beacon of ${target}: ${messageOf(error)}`);
      }
    }
  }

  /** A receiver that cannot be reached now is tuned once it can. */
  async tune(signal: Signal): Promise<void> {
    const { frequencyMHz, polarisation } = signal;
    const conversion = this.plan(signal);
    const { lnb, shown } = this;
    if (lnb) {
      const high = polarisation ? supplyVolts(polarisation) === 18 : lnb.setting.high;
      lnb.setting = { high, tone: conversion?.band.tone ?? false };
    }
    this.wantedMHz = conversion?.ifMHz ?? frequencyMHz;
    shown.frequencyMHz.set(frequencyMHz);
    if (polarisation) shown.polarisation.set(polarisation);
    shown.loMHz.set(conversion?.band.loMHz);
    shown.ifMHz.set(this.wantedMHz);
    shown.inverted.set(conversion?.inverted ?? false);
    await this.tuneReceiver(this.wantedMHz, frequencyMHz);
  }

  stop(): void {
    this.wantedMHz = null;
    this.context.clock.clearTimeout(this.retry);
    this.lnb?.pair?.close();
  }

  private plan({ frequencyMHz }: Signal): Conversion | undefined {
    const conversion = this.lnb && convert(this.lnb.bands, frequencyMHz);
    const ifMHz = conversion?.ifMHz ?? frequencyMHz;
    const { receiver } = this.antenna;
    const [fromMHz, toMHz] = receiver?.receiver.capabilities.tuningRangeMHz ?? [0, Infinity];
    if (ifMHz >= fromMHz && ifMHz <= toMHz) return conversion;
    const message = `${receiver?.id} tunes ${fromMHz} to ${toMHz} MHz, not ${ifMHz} MHz`;
    throw new BoresightError('out-of-range', message);
  }

  private async tuneReceiver(ifMHz: number, skyMHz: number): Promise<void> {
    const { clock } = this.context;
    clock.clearTimeout(this.retry);
    try {
      await this.antenna.receiver?.receiver.tune?.(ifMHz, skyMHz);
      this.alarm.set(null);
    } catch (error) {
      if (this.wantedMHz !== ifMHz) return;
      clock.clearTimeout(this.retry);
      this.retry = clock.setTimeout(() => {
        this.tuneReceiver(ifMHz, skyMHz).catch((again: unknown) => this.complain(again));
      }, RETRY_MS);
      if (this.antenna.receiver?.online) throw error;
    }
  }

  private complain(error: unknown): void {
    this.alarm.set(`${this.antenna.id} is not tuned to the beacon: ${messageOf(error)}`);
  }
}
