import { hasCode, messageOf } from '../core/errors.js';
import { InputError, underKey } from '../core/validate.js';
import type { PointSpec } from '../core/values.js';
import type { DeviceWith } from '../equipment/device.js';
import type { Antenna, Context } from './context.js';
import { dopplerRatio } from './frequency-plan.js';
import type { StationPart } from '../station/types.js';

const TICKS_AN_UPDATE = 5;
/** Less than an SSB or a packet receiver notices. */
const TUNING_STEP_HZ = 10;
/** The radio is left to its operator until the target is about to rise. */
const TUNED_ABOVE_DEG = -5;
const RETRY_MS = 5000;

const hertz = (label: string): PointSpec => ({ label, type: 'number', unit: 'Hz' });

const POINTS = {
  rangeKm: { label: 'Range', type: 'number', unit: 'km' },
  rangeRateKmS: { label: 'Range rate', type: 'number', unit: 'km/s' },
  downlinkHz: hertz('Receive frequency'),
  downlinkDopplerHz: hertz('Downlink Doppler shift'),
  uplinkHz: hertz('Transmit frequency'),
  uplinkDopplerHz: hertz('Uplink Doppler correction'),
} satisfies Record<string, PointSpec>;

/** Keeps one of a radio's two frequencies near to what is wanted. */
function tuner(
  send: (hz: number) => Promise<void>,
  { clock }: Context,
): { problem: string | null; tune(hz: number | null): void } {
  let tunedHz = NaN;
  let notBeforeMs = 0;
  return {
    problem: null,
    tune(hz) {
      if (hz === null) {
        tunedHz = NaN;
        this.problem = null;
      }
      if (hz === null || Math.abs(hz - tunedHz) < TUNING_STEP_HZ) return;
      if (clock.monotonicMs() < notBeforeMs) return;
      tunedHz = hz;
      send(hz).then(
        () => (this.problem = null),
        (error: unknown) => {
          if (hasCode(error, 'superseded')) return;
          tunedHz = NaN;
          notBeforeMs = clock.monotonicMs() + RETRY_MS;
          this.problem = messageOf(error);
        },
      );
    },
  };
}

function radioOf({ id, config }: Antenna, context: Context): DeviceWith<'radio'> | null {
  const { radio } = config;
  if (radio === undefined) return null;
  return underKey(['antennas', id, 'radio'], () => {
    const device = context.devices.get(radio);
    if (!device.radio) throw InputError.at([], `${radio} (${device.driver}) is no radio`);
    const first = context.antennas.all().find((other) => other.config.radio === radio)?.id;
    if (first !== id)
      throw InputError.at([], `${radio} already serves ${first}; give each its own`);
    context.assignDevice(radio, id);
    return device as DeviceWith<'radio'>;
  });
}

/** Gives the function that tunes the antenna's radio, if it has one. `null` leaves it alone. */
function radioTuning(
  antenna: Antenna,
  context: Context,
): ((receiveHz: number | null, transmitHz: number | null) => void) | undefined {
  const device = radioOf(antenna, context);
  if (device === null) return undefined;
  const receive = tuner((hz) => device.radio.setReceiveHz(hz), context);
  const transmit = tuner((hz) => device.radio.setTransmitHz(hz), context);
  const alarm = context.alarms.define({
    id: `${antenna.id}.radio`,
    severity: 'minor',
    action: "Check that the radio covers the target's frequencies, and can work split.",
    delayMs: 2000,
  });
  return (receiveHz, transmitHz) => {
    receive.tune(device.online ? receiveHz : null);
    transmit.tune(device.online ? transmitHz : null);
    const problem = receive.problem ?? transmit.problem;
    alarm.set(problem && `${device.id} cannot be tuned: ${problem}`);
  };
}

function dopplerOf(antenna: Antenna, context: Context): () => void {
  const { clock, targets } = context;
  const p = context.points.defineAll(`antennas.${antenna.id}`, POINTS);
  const tune = radioTuning(antenna, context);
  return () => {
    const { order } = antenna;
    const tracked = order.kind === 'track' && targets.has(order.targetId);
    const look = tracked ? order.target.lookAt(clock.utcMs()) : null;
    const config = tracked ? targets.get(order.targetId).config : undefined;
    // What is not known becomes NaN here, and a point takes that as `null`.
    const ratio = dopplerRatio(look?.rangeRateKmS ?? NaN);
    const sentHz = 1e6 * (config?.downlinkMHz ?? antenna.config.frequencyMHz ?? NaN);
    const heardHz = 1e6 * (config?.uplinkMHz ?? NaN);
    const downlinkHz = Math.round(sentHz * ratio);
    const uplinkHz = Math.round(heardHz / ratio);
    p.rangeKm.set(look?.rangeKm, 'good');
    p.rangeRateKmS.set(look?.rangeRateKmS, 'good');
    p.downlinkHz.set(downlinkHz, 'good');
    p.downlinkDopplerHz.set(Math.round(downlinkHz - sentHz), 'good');
    p.uplinkHz.set(uplinkHz, 'good');
    p.uplinkDopplerHz.set(Math.round(uplinkHz - heardHz), 'good');
    const near = look !== null && look.elDeg > TUNED_ABOVE_DEG;
    tune?.(
      near && config?.downlinkMHz ? downlinkHz || Math.round(sentHz) : null,
      near && config?.uplinkMHz ? uplinkHz || Math.round(heardHz) : null,
    );
  };
}

/** Range and Doppler shift of each antenna's target, as points and to its radio. */
export function createDoppler(context: Context): StationPart {
  const updates = context.antennas.all().map((antenna) => dopplerOf(antenna, context));
  let ticks = 0;
  return {
    tick() {
      if (ticks++ % TICKS_AN_UPDATE === 0) for (const update of updates) update();
    },
  };
}
