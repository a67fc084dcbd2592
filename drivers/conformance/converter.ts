import type { DeviceWith } from '../../src/equipment/device.js';
import { refusesOutOfRange, takesSetting } from './settings.js';
import { type Check, eventually } from './suite.js';

type Unit = DeviceWith<'converter'>;

const ANSWER_MS = 5000;

/** Moving a live carrier would put it on someone else's frequency. */
const unlessMuted = ({ values }: Unit): string | false =>
  values.muted !== true && 'it is not muted, and may carry traffic';

const isBlock = ({ points }: Unit): string | false =>
  !('frequencyMHz' in points) && 'a block converter is not tuned';

export const converterChecks: Check<Unit>[] = [
  {
    name: 'gives its frequency, and says whether it has a fault',
    async run({ device, clock }) {
      const { values } = device;
      const known = (): boolean =>
        (isBlock(device) !== false || typeof values.frequencyMHz === 'number') &&
        typeof values.fault === 'string';
      await eventually(clock, ANSWER_MS, known, 'it does not give both');
      const frequency = isBlock(device) || `${values.frequencyMHz} MHz`;
      return `${frequency}, ${values.fault || 'no fault'}`;
    },
  },
  { ...refusesOutOfRange('frequencyMHz'), skip: isBlock },
  {
    ...takesSetting<Unit>('frequencyMHz', (device, frequencyMHz) =>
      device.converter.tune(frequencyMHz),
    ),
    skip: (device) => isBlock(device) || unlessMuted(device),
  },
  {
    ...takesSetting<Unit>('attenuationDb'),
    skip: (unit) =>
      (!unit.points.attenuationDb?.settable && 'it has no attenuator') || unlessMuted(unit),
  },
];
