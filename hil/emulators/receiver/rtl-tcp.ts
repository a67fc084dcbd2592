import { type Cancel, every } from '../../../src/core/clock.js';
import type { Emulator, EmulatorContext, EmulatorDefinition } from '../emulator.js';

const STEP_MS = 20;
/** A network hands a burst over in pieces. */
const PIECE_BYTES = 65_536;
const NOISE_TABLE = 1 << 18;
/** Noise is read from the table in short runs from random places, which is cheap and still white. */
const NOISE_RUN = 256;
/** A tuner leaks a little of its own oscillator into the centre of the band. */
const ZERO = 127.9;

/**
 * An R820T dongle that hears the plant's beacon in white noise. Settings: `beaconMHz` (by default
 * the configured frequency, or else 100 kHz above wherever it is tuned), `beaconOffsetHz`,
 * `driftHzS`, and `noiseDbmHz`, which by default gives a -80 dBm beacon 40 dBHz. With `burstBytes`
 * it holds samples back until it has that many, as the real program does with 262,144.
 */
function create({ options, clock, random, send, beacon, signals }: EmulatorContext): Emulator {
  const setting = (name: string, otherwise: number): number => Number(options[name] ?? otherwise);
  const beaconHz = 1e6 * setting('beaconMHz', setting('frequencyMHz', NaN));
  const source = beacon();
  const noise = Float32Array.from({ length: NOISE_TABLE + 2 * NOISE_RUN }, () => random.gaussian());
  const startMs = clock.monotonicMs();
  signals.declare({ centreHz: 100e6, sampleRateHz: 2_048_000, manualGain: 0, gainTenthsDb: 0 });
  let input = Buffer.alloc(0);
  let held = Buffer.alloc(0);
  let phase = 0;
  let sentToMs = 0;
  let stopStream: Cancel | undefined;

  const amplitudeOf = (dbm: number): number =>
    127.5 * 10 ** ((dbm - setting('fullScaleDbm', -40)) / 20);

  function sample(): void {
    const nowMs = clock.monotonicMs();
    const rateHz = Number(signals.get('sampleRateHz'));
    const count = Math.round((Math.min(nowMs - sentToMs, 500) * rateHz) / 1000);
    sentToMs = nowMs;
    const offsetHz =
      (Number.isNaN(beaconHz) ? 100e3 : beaconHz - Number(signals.get('centreHz'))) +
      setting('beaconOffsetHz', 0) +
      (setting('driftHzS', 0) * (nowMs - startMs)) / 1000;
    const carrier = Math.abs(offsetHz) < rateHz / 2 ? amplitudeOf(source.carrierDbm()) || 0 : 0;
    const sigma = amplitudeOf(setting('noiseDbmHz', -120)) * Math.sqrt(rateHz / 2);
    const step = (2 * Math.PI * offsetHz) / rateHz;
    const turnRe = Math.cos(step);
    const turnIm = Math.sin(step);
    let re = carrier * Math.cos(phase);
    let im = carrier * Math.sin(phase);
    phase = (phase + step * count) % (2 * Math.PI);
    const iq = new Uint8ClampedArray(2 * count);
    for (let i = 0, at = 0; i < count; i++) {
      if (i % NOISE_RUN === 0) at = Math.floor(random.next() * NOISE_TABLE);
      iq[2 * i] = ZERO + re + sigma * (noise[at++] as number);
      iq[2 * i + 1] = ZERO + im + sigma * (noise[at++] as number);
      const nextRe = re * turnRe - im * turnIm;
      im = re * turnIm + im * turnRe;
      re = nextRe;
    }
    deliver(Buffer.from(iq.buffer));
  }

  function deliver(samples: Buffer): void {
    const burstBytes = setting('burstBytes', 0);
    if (!(burstBytes > 0)) return send(samples);
    held = Buffer.concat([held, samples]);
    for (; held.length >= burstBytes; held = held.subarray(burstBytes)) {
      for (let at = 0; at < burstBytes; at += PIECE_BYTES) {
        send(held.subarray(at, Math.min(at + PIECE_BYTES, burstBytes)));
      }
    }
  }

  function obey(code: number, value: number): void {
    if (code === 1) signals.set('centreHz', value);
    else if (code === 2 && value > 225e3 && value <= 3.2e6) signals.set('sampleRateHz', value);
    else if (code === 3) signals.set('manualGain', value);
    else if (code === 4) signals.set('gainTenthsDb', value);
  }

  return {
    connected() {
      stopStream?.();
      input = Buffer.alloc(0);
      held = Buffer.alloc(0);
      send(Buffer.from('RTL0\0\0\0\x05\0\0\0\x1d', 'latin1'));
      sentToMs = clock.monotonicMs();
      stopStream = every(clock, STEP_MS, sample);
    },
    receive(bytes) {
      input = Buffer.concat([input, bytes]);
      for (; input.length >= 5; input = input.subarray(5)) {
        obey(input.readUInt8(0), input.readUInt32BE(1));
      }
    },
    stop: () => stopStream?.(),
  };
}

export const rtlTcpEmulator: EmulatorDefinition = { driver: 'rtl-tcp', networkOnly: true, create };
