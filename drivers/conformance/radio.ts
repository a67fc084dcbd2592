import type { DeviceWith } from '../../src/equipment/device.js';
import { type Bench, type Check, eventually } from './suite.js';

const STEP_HZ = 1000;
const READ_BACK_MS = 4000;

async function frequencyHzOf({ device, clock }: Bench): Promise<number> {
  const isKnown = (): boolean => typeof device.values.frequencyHz === 'number';
  await eventually(clock, READ_BACK_MS, isKnown, 'it reports no frequency');
  return Number(device.values.frequencyHz);
}

export const radioChecks: readonly Check<DeviceWith<'radio'>>[] = [
  { name: 'reports its frequency', run: async (bench) => `${await frequencyHzOf(bench)} Hz` },
  {
    name: 'tunes its receiver, and tunes back',
    effect: 'settings',
    async run(bench) {
      const { device, clock } = bench;
      const fromHz = await frequencyHzOf(bench);
      for (const hz of [fromHz + STEP_HZ, fromHz]) {
        await device.radio.setReceiveHz(hz);
        const problem = (): string => `tuned to ${hz} Hz, it reads ${device.values.frequencyHz}`;
        await eventually(clock, READ_BACK_MS, () => device.values.frequencyHz === hz, problem);
      }
    },
  },
];
