import { BoresightError } from '../../core/errors.js';
import { flagPoint, numberPoint, textPoint, type ValuesOf } from '../../core/point-specs.js';
import type { DeviceWith } from '../../equipment/device.js';
import type { Polarisation } from '../../equipment/polarisation.js';
import type { WritablePoint } from '../../station/points.js';
import type { Output } from '../../station/wiring/signals.js';
import { convert, supplyVolts } from '../frequency-plan.js';
import type { DownConverter } from './down-converter.js';
import type { LnbStage } from './lnb-stage.js';

export const DOWNLINK_POINTS = {
  frequencyMHz: numberPoint('Sky frequency', 'MHz'),
  polarisation: textPoint('Polarisation'),
  loMHz: numberPoint('LNB oscillator', 'MHz'),
  ifMHz: numberPoint('Frequency at the receiver', 'MHz'),
  inverted: flagPoint('The LNB inverts the spectrum'),
};

export type DownlinkPoints = ValuesOf<typeof DOWNLINK_POINTS>;
export type DownlinkView = Record<keyof typeof DOWNLINK_POINTS, WritablePoint>;

export interface Signal {
  readonly frequencyMHz: number;
  readonly polarisation?: Polarisation | undefined;
}

/** How a path carries one signal. */
export interface Reception extends Signal {
  readonly loMHz: number | undefined;
  readonly tone: boolean;
  readonly inverted: boolean;
  /** After the LNB, and at the receiver. */
  readonly firstIfMHz: number;
  readonly ifMHz: number;
}

export interface PathSetup {
  /** `undefined` for the path that an antenna's own keys give. */
  readonly id?: string;
  readonly polarisation?: Polarisation | undefined;
  readonly lnb: LnbStage | undefined;
  readonly converter?: DownConverter | undefined;
  readonly receiver: DeviceWith<'receiver'> | undefined;
  readonly select?: Output | undefined;
  readonly shown?: DownlinkView;
}

export function showReception(shown: DownlinkView, reception: Reception | null): void {
  shown.frequencyMHz.set(reception?.frequencyMHz);
  if (reception?.polarisation) shown.polarisation.set(reception.polarisation);
  shown.loMHz.set(reception?.loMHz);
  shown.ifMHz.set(reception?.ifMHz);
  shown.inverted.set(reception?.inverted);
}

/** One way from a feed to a receiver, through an LNB and perhaps a down-converter. */
export class ReceivePath {
  readonly id: PathSetup['id'];
  readonly lnb: PathSetup['lnb'];
  readonly receiver: PathSetup['receiver'];
  /** What it is tuned for, while it has its receiver. */
  reception: Reception | null = null;
  /** Whether its selector should be on; `null` leaves that as it was found. */
  private selected: boolean | null = null;

  constructor(private readonly setup: PathSetup) {
    this.id = setup.id;
    this.lnb = setup.lnb;
    this.receiver = setup.receiver;
  }

  /** Throws for a signal that it cannot receive. */
  plan({ frequencyMHz, polarisation }: Signal): Reception {
    const { id, lnb, converter, receiver, polarisation: port } = this.setup;
    if (port && polarisation && port !== polarisation) {
      throw new BoresightError('out-of-range', `${id} is ${port}, not ${polarisation}`);
    }
    const first = lnb && convert(lnb.main.bands, frequencyMHz);
    const firstIfMHz = first?.ifMHz ?? frequencyMHz;
    const ifMHz = converter?.outputFor(firstIfMHz) ?? firstIfMHz;
    const [fromMHz, toMHz] = receiver?.receiver.capabilities.tuningRangeMHz ?? [0, Infinity];
    if (ifMHz < fromMHz || ifMHz > toMHz) {
      const message = `${receiver?.id} tunes ${fromMHz} to ${toMHz} MHz, not ${ifMHz} MHz`;
      throw new BoresightError('out-of-range', message);
    }
    return {
      frequencyMHz,
      polarisation: port ?? polarisation,
      loMHz: first?.band.loMHz,
      tone: first?.band.tone ?? false,
      inverted: first?.inverted ?? false,
      firstIfMHz,
      ifMHz,
    };
  }

  /** Sets everything ahead of the receiver. With `null`, it gives the receiver up to another. */
  carry(reception: Reception | null): void {
    const { lnb, converter, shown } = this.setup;
    this.reception = reception;
    this.selected = reception !== null;
    if (shown) showReception(shown, reception);
    if (reception === null) return;
    if (converter) converter.wantedMHz = reception.firstIfMHz;
    if (lnb === undefined) return;
    const { polarisation, tone } = reception;
    lnb.setting = {
      high: polarisation ? supplyVolts(polarisation) === 18 : lnb.setting.high,
      tone,
    };
  }

  update(nowMs: number): void {
    this.setup.converter?.update(nowMs);
    if (this.selected !== null) this.setup.select?.keep(this.selected, nowMs);
  }
}
