import { hasCode } from '../../src/core/errors.js';
import type { DeviceWith } from '../../src/equipment/device.js';
import { CHANNELS } from '../receiver/common.js';
import { type Check, collect, ensure, eventually } from './suite.js';

export const receiverChecks: readonly Check<DeviceWith<'receiver'>>[] = [
  {
    name: 'reports levels at the rate that its driver expects',
    async run(bench) {
      const { sampleMs } = bench.device.receiver.capabilities;
      const forMs = Math.max(3000, 5 * sampleMs);
      const levels = (await collect(bench, 'levelDbm', forMs)).filter((level) => level !== null);
      const seen = `${levels.length} levels in ${forMs / 1000} s`;
      const share = (levels.length * sampleMs) / forMs;
      ensure(share >= 0.5 && share <= 2, `${seen}, but one in ${sampleMs} ms is expected`);
      return `${seen}, ${Math.min(...levels).toFixed(2)} to ${Math.max(...levels).toFixed(2)} dBm`;
    },
  },
  {
    name: 'reports each channel of its feed',
    skip: ({ receiver }) => receiver.capabilities.feed === 'single' && 'the feed has only a level',
    run({ device, clock }) {
      const missing = (): string[] =>
        CHANNELS[device.receiver.capabilities.feed].filter((name) => device.values[name] == null);
      const problem = (): string => `no value for ${missing().join(', ')}`;
      return eventually(clock, 2000, () => missing().length === 0, problem);
    },
  },
  {
    name: 'refuses a frequency outside its range',
    effect: 'settings',
    skip: ({ receiver }) => !receiver.capabilities.tuningRangeMHz && 'it is not tuned from here',
    async run({ device: { receiver } }) {
      const [lowMHz, highMHz] = receiver.capabilities.tuningRangeMHz ?? [0, 0];
      for (const frequencyMHz of [lowMHz - 1, highMHz + 1]) {
        const error = await receiver.tune?.(frequencyMHz).catch((e: unknown) => e);
        ensure(hasCode(error, 'out-of-range'), `${frequencyMHz} MHz was not refused`);
      }
    },
  },
];
