import { numberPoint, textPoint, type ValuesOf } from '../core/point-specs.js';
import { InputError, underKey } from '../core/validate.js';
import type { DeviceWith } from '../equipment/device.js';
import type { WritablePoint } from '../station/points.js';
import type { Alarm } from '../station/types.js';
import type { Antenna, Context } from './context.js';
import type { TransponderBook, TrimmedTransponder } from './transponder-book.js';
import { RadioTuner } from './tuner.js';

const LIGHT_KM_S = 299_792.458;
/** The radios are left to their operator until the target is about to rise. */
const TUNED_ABOVE_DEG = -5;
/** A dial further than this outside the passband is on another band, or shows the uplink. */
const DIAL_MARGIN_HZ = 100_000;

const POINTS = {
  transponder: textPoint('Transponder'),
  offsetHz: numberPoint('From the centre of the passband', 'Hz'),
  receiveHz: numberPoint('Receive dial', 'Hz'),
  transmitHz: numberPoint('Transmit dial', 'Hz'),
  mode: textPoint('Receive mode'),
  uplinkMode: textPoint('Transmit mode'),
  toneHz: numberPoint('Tone', 'Hz'),
};

export type RadioPoints = ValuesOf<typeof POINTS>;

type RadioKey = 'radio' | 'transmitRadio';

function radioAt(antenna: Antenna, key: RadioKey, context: Context): DeviceWith<'radio'> | null {
  const id = antenna.config[key];
  if (id === undefined) return null;
  return underKey(['antennas', antenna.id, key], () => {
    const device = context.devices.get(id);
    if (!device.radio) throw InputError.at([], `${id} (${device.driver}) is no radio`);
    if (key === 'transmitRadio' && id === antenna.config.radio) {
      throw InputError.at([], `remove this key, and ${id} works split`);
    }
    const first = context.antennas
      .all()
      .find(({ config }) => config.radio === id || config.transmitRadio === id)?.id;
    if (first !== antenna.id) {
      throw InputError.at([], `${id} already serves ${first}; give each its own`);
    }
    context.assignDevice(id, antenna.id);
    return device as DeviceWith<'radio'>;
  });
}

/** Keeps an antenna's radios on one place of its target's transponder, as the satellite hears it. */
export class AntennaRadios {
  private readonly receive: RadioTuner | null;
  private readonly transmit: RadioTuner | null;
  private readonly points: Record<keyof typeof POINTS, WritablePoint>;
  private readonly alarm: Alarm;
  /** The target and transponder that `offsetHz` belongs to. */
  private subject = '';
  private offsetHz = 0;

  constructor(
    private readonly antenna: Antenna,
    private readonly book: TransponderBook,
    private readonly context: Context,
  ) {
    const main = radioAt(antenna, 'radio', context);
    const second = radioAt(antenna, 'transmitRadio', context);
    const { clock } = context;
    this.receive = main && new RadioTuner(main, 'main', clock);
    this.transmit = second
      ? new RadioTuner(second, 'main', clock)
      : main && new RadioTuner(main, 'split', clock);
    this.points = context.points.defineAll(`antennas.${antenna.id}.radio`, POINTS);
    this.alarm = context.alarms.define({
      id: `${antenna.id}.radio`,
      severity: 'minor',
      action:
        "Check that the radio has the transponder's bands, mode and tone, and can work split.",
      delayMs: 2000,
    });
  }

  /** The id of the target that is tracked. */
  get targetId(): string | undefined {
    const { order } = this.antenna;
    const isKnown = order.kind === 'track' && this.context.targets.has(order.targetId);
    return isKnown ? order.targetId : undefined;
  }

  /** Puts the radios on a transponder, at `offsetHz` from its centre or else where they were. */
  place(targetId: string, { id }: TrimmedTransponder, offsetHz?: number): void {
    const subject = `${targetId} ${id}`;
    if (subject === this.subject && offsetHz === undefined) return;
    this.subject = subject;
    this.offsetHz = offsetHz ?? 0;
    this.receive?.startAfresh();
    this.transmit?.startAfresh();
  }

  update(): void {
    const { targetId, points } = this;
    const transponder = targetId === undefined ? null : this.book.chosen(targetId);
    if (targetId === undefined || transponder === null) {
      for (const point of Object.values(points)) point.set(null, 'good');
      this.receive?.follow(null);
      this.transmit?.follow(null);
    } else {
      this.place(targetId, transponder);
      this.tune(targetId, transponder);
    }
    this.alarm.set(this.receive?.problem ?? this.transmit?.problem ?? null);
  }

  private tune(targetId: string, transponder: TrimmedTransponder): void {
    const { clock, targets } = this.context;
    const { downlinkHz, uplinkHz, widthHz, mode, uplinkMode, toneHz } = transponder;
    const look = targets.get(targetId).target.lookAt(clock.utcMs());
    const ratio = 1 - (look?.rangeRateKmS ?? 0) / LIGHT_KM_S;
    const insidePassband = (hz: number): number =>
      Math.max(-widthHz / 2, Math.min(widthHz / 2, hz));
    this.offsetHz = insidePassband(this.offsetHz);
    // A link that the transponder lacks becomes NaN here, and a point takes that as `null`.
    const centreHz = downlinkHz ?? NaN;
    const heardHz = (uplinkHz ?? NaN) + (transponder.inverting ? -this.offsetHz : this.offsetHz);
    const receiveShiftHz = transponder.downlinkTrimHz - this.transverterHz(centreHz, 'receive');
    const transmitShiftHz = transponder.uplinkTrimHz - this.transverterHz(heardHz, 'transmit');
    const receiveHz = Math.round((centreHz + this.offsetHz) * ratio + receiveShiftHz);
    const transmitHz = Math.round(heardHz / ratio + transmitShiftHz);

    const followDial = (dialHz: number): boolean => {
      const offsetHz = Math.round((dialHz - receiveShiftHz) / ratio - centreHz);
      if (Math.abs(offsetHz) > widthHz / 2 + DIAL_MARGIN_HZ) return false;
      this.offsetHz = insidePassband(offsetHz);
      return true;
    };
    const isNear = look !== null && look.elDeg > TUNED_ABOVE_DEG;
    const onDial = widthHz > 0 ? followDial : undefined;
    this.receive?.follow(isNear && receiveHz ? { frequencyHz: receiveHz, mode, onDial } : null);
    // With no mode given, the tone too is the operator's business.
    const uplink = {
      frequencyHz: transmitHz,
      mode: uplinkMode,
      toneHz: toneHz ?? (uplinkMode === null ? undefined : null),
    };
    this.transmit?.follow(isNear && transmitHz ? uplink : null);

    const { points } = this;
    points.transponder.set(transponder.name);
    points.offsetHz.set(widthHz > 0 ? this.offsetHz : null, 'good');
    points.receiveHz.set(receiveHz, 'good');
    points.transmitHz.set(transmitHz, 'good');
    points.mode.set(mode, 'good');
    points.uplinkMode.set(uplinkMode, 'good');
    points.toneHz.set(toneHz, 'good');
  }

  /** Chosen before the Doppler shift is applied, so that a pass never crosses from one to another. */
  private transverterHz(skyHz: number, side: 'receive' | 'transmit'): number {
    const transverter = this.antenna.config.transverters?.find(
      ({ fromMHz, toMHz, only = side }) =>
        only === side && skyHz >= fromMHz * 1e6 && skyHz <= toMHz * 1e6,
    );
    return 1e6 * (transverter?.offsetMHz ?? 0);
  }
}
