import { z } from 'zod';
import { systemClock } from '../../../src/core/clock.js';
import { BoresightError } from '../../../src/core/errors.js';
import { rounded } from '../../../src/core/values.js';
import { defineDriver, type Driver, type DriverContext } from '../../driver.js';
import { LEVEL_POINT } from '../common.js';
import { inlineAnalyser, threadAnalyser } from './analyser.js';
import type { Measurement } from './carrier-meter.js';
import { encodeSettings, SampleStream } from './codec.js';
import { SampleClock } from './sample-clock.js';

const RANGE_MHZ = [24, 2200] as const;
/** The beacon is put this share of the sample rate above the centre, clear of the spike there. */
const BEACON_PLACE = 1 / 8;
/** The tuner's filter is flat enough to use within this share of the sample rate of the centre. */
const USABLE = 0.45;
/** Samples from before a change of frequency are still on their way for about this long. */
const SETTLING_MS = 300;
/** rtl_tcp sends nothing until it has this much. */
const BURST_BYTES = 262_144;

const options = {
  frequencyMHz: z
    .number()
    .min(RANGE_MHZ[0])
    .max(RANGE_MHZ[1])
    .optional()
    .describe("The beacon at the dongle's input, until a target gives another"),
  searchKHz: z.number().min(2).max(1200).default(400).describe('How far either side to search'),
  sampleRateHz: z
    .int()
    .min(225_001)
    .max(2_400_000)
    .refine((hz) => hz <= 300_000 || hz > 900_000, 'the chip has no rates from 300001 to 900000')
    .default(1_024_000)
    .describe('Samples a second'),
  gainDb: z.number().min(0).max(50).default(30).describe("The tuner's fixed gain"),
  correctionPpm: z.int().min(-200).max(200).default(0).describe("The crystal's error"),
  biasTee: z.boolean().default(false).describe('Feed power up the cable'),
  fullScaleDbm: z
    .number()
    .min(-120)
    .max(20)
    .default(-40)
    .describe('The input level that fills the converter at this gain; it calibrates the level'),
  sampleMs: z.number().min(50).max(1000).default(100).describe('The time averaged for one level'),
  delayMs: z.number().min(0).max(5000).default(50).describe('How late samples arrive'),
};

function create(context: DriverContext<z.output<z.ZodObject<typeof options>>>): Driver {
  const { bus, clock, options, id } = context;
  const { sampleRateHz, sampleMs } = options;
  const bytesPerMs = (2 * sampleRateHz) / 1000;
  const burstMs = BURST_BYTES / bytesPerMs;
  const analyser =
    clock === systemClock
      ? threadAnalyser(sampleRateHz, context.log, Math.floor(burstMs / sampleMs))
      : inlineAnalyser(sampleRateHz);
  let frequencyMHz = options.frequencyMHz;
  /** Samples taken before this time are ignored. */
  let settledAtMs = Infinity;
  let sampleClock = new SampleClock(bytesPerMs);
  let lastEndMs = 0;
  let droppedBlocks = 0;

  const beaconPlaceHz = (): number =>
    frequencyMHz === undefined ? 0 : BEACON_PLACE * sampleRateHz;

  function publish(measured: Measurement, endMs: number): void {
    if (endMs - sampleMs < settledAtMs) return;
    const { overloaded, offsetHz } = measured;
    const readings = {
      levelDbm: overloaded ? null : rounded(measured.levelDbfs + options.fullScaleDbm, 2),
      cn0DbHz: overloaded ? null : rounded(measured.cn0DbHz, 2),
      carrierOffsetHz: offsetHz === null ? null : Math.round(offsetHz - beaconPlaceHz()),
      overloaded,
      droppedBlocks,
    };
    context.report(readings, endMs);
  }

  function onBlock(iq: Uint8Array<ArrayBuffer>, bytesAfter: number): void {
    const endMs = Math.max(lastEndMs, sampleClock.takenAtMs(bytesAfter));
    lastEndMs = endMs;
    if (endMs - sampleMs < settledAtMs) return;
    const lowHz = Math.max(-USABLE * sampleRateHz, beaconPlaceHz() - 1000 * options.searchKHz);
    const highHz = Math.min(USABLE * sampleRateHz, beaconPlaceHz() + 1000 * options.searchKHz);
    if (!analyser.analyse({ iq, lowHz, highHz }, (measured) => publish(measured, endMs))) {
      droppedBlocks++;
    }
  }

  const newStream = (): SampleStream =>
    new SampleStream(2 * Math.round((sampleRateHz * sampleMs) / 1000), onBlock);
  let stream = newStream();
  const cancels = [
    bus.onData((bytes) => {
      sampleClock.arrived(bytes.length, clock.monotonicMs());
      stream.push(bytes);
    }),
    bus.onState(() => {
      settledAtMs = Infinity;
      stream = newStream();
    }),
  ];

  async function setUp(): Promise<void> {
    if (!stream.isRtlTcp) throw new BoresightError('protocol', 'no greeting from rtl_tcp');
    const request = encodeSettings({
      sampleRateHz,
      correctionPpm: options.correctionPpm,
      // Any automatic gain would flatten the very changes that tracking looks for.
      manualGain: 1,
      digitalAgc: 0,
      gainTenthsDb: 10 * options.gainDb,
      biasTee: Number(options.biasTee),
      ...(frequencyMHz !== undefined && { frequencyHz: 1e6 * frequencyMHz - beaconPlaceHz() }),
    });
    await bus.exchange({ request });
    settledAtMs = clock.monotonicMs() + SETTLING_MS;
  }
  context.onConnect(async () => {
    await setUp();
    // The rate may have been another until now, and the new clock is right only after a whole burst.
    sampleClock = new SampleClock(bytesPerMs);
    settledAtMs += burstMs;
  });

  return {
    points: {
      levelDbm: LEVEL_POINT,
      cn0DbHz: { label: 'C/N0', type: 'number', unit: 'dBHz' },
      carrierOffsetHz: { label: 'Carrier offset', type: 'number', unit: 'Hz' },
      overloaded: { label: 'Overloaded', type: 'boolean' },
      droppedBlocks: { label: 'Blocks dropped', type: 'number' },
    },
    offlineAfterMs: Math.max(1500, SETTLING_MS + 3 * (sampleMs + burstMs)),
    receiver: {
      capabilities: {
        feed: 'single',
        sampleMs,
        delayMs: options.delayMs + sampleMs / 2,
        tuningRangeMHz: RANGE_MHZ,
      },
      async tune(toMHz) {
        if (!(toMHz >= RANGE_MHZ[0] && toMHz <= RANGE_MHZ[1])) {
          const range = RANGE_MHZ.join(' to ');
          throw new BoresightError('out-of-range', `${id} takes ${range} MHz, not ${toMHz}`);
        }
        if (toMHz === frequencyMHz) return;
        frequencyMHz = toMHz;
        await setUp();
      },
    },
    close() {
      for (const cancel of cancels) cancel();
      return analyser.close();
    },
  };
}

export const rtlTcp = defineDriver({
  name: 'rtl-tcp',
  summary: 'An RTL-SDR dongle behind rtl_tcp, as a beacon receiver',
  checkedAgainst: 'our emulator only',
  // There is no serial line: its bytes travel at the speed of a network.
  line: { baud: 1e9 },
  options,
  create,
});
