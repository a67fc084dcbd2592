import type { DeviceWith } from '../../src/equipment/device.js';
import { refusesOutOfRange, takesSetting } from './settings.js';
import { type Check, ensure, eventually } from './suite.js';

type Unit = DeviceWith<'amplifier'>;

const ANSWER_MS = 5000;
const WARM_UP_MS = 600_000;

/** Checks that radiate have the effect `rf`. One that would interrupt traffic is skipped. */
export const amplifierChecks: Check<Unit>[] = [
  {
    name: 'says whether RF is on, and whether it has a fault',
    async run({ device: { values }, clock }) {
      const known = (): boolean =>
        typeof values.rfOn === 'boolean' && typeof values.fault === 'string';
      await eventually(clock, ANSWER_MS, known, 'it does not give both');
      return `RF ${values.rfOn ? 'on' : 'off'}, ${values.fault || 'no fault'}`;
    },
  },
  refusesOutOfRange('attenuationDb'),
  {
    name: 'confirms a mute',
    effect: 'settings',
    skip: ({ values }) => values.rfOn === true && 'it is transmitting',
    async run({ device }) {
      let confirmed = false;
      const cancel = device.onReading(({ rfOn }) => (confirmed ||= rfOn === false));
      await device.amplifier.mute().finally(cancel);
      ensure(confirmed, 'no reading with RF off followed the mute');
    },
  },
  {
    ...takesSetting('attenuationDb'),
    skip: ({ points, values }) =>
      (!points.attenuationDb?.settable && 'it has no attenuator') ||
      (values.rfOn !== false && 'it is transmitting'),
  },
  {
    name: 'warms up to standby',
    effect: 'rf',
    skip: ({ amplifier }) => !amplifier.tube && 'it has no tube',
    async run({ device: { amplifier, values }, clock }) {
      await amplifier.tube?.standby();
      const problem = (): string => `it stayed in ${values.tubeState}`;
      await eventually(clock, WARM_UP_MS, () => values.tubeState === 'standby', problem);
      ensure(values.rfOn === false, 'RF came on in standby');
    },
  },
  {
    name: 'turns RF on, and off again',
    effect: 'rf',
    async run({ device: { amplifier, values } }) {
      try {
        await amplifier.tube?.transmit();
        await amplifier.unmute();
        ensure(values.rfOn, 'RF did not come on');
      } finally {
        await amplifier.mute();
      }
      ensure(!values.rfOn, 'RF stayed on');
    },
  },
  {
    name: 'lets a mute cancel an unmute that is under way',
    effect: 'rf',
    async run({ device: { amplifier, values } }) {
      await Promise.allSettled([amplifier.unmute(), amplifier.unmute(), amplifier.mute()]);
      ensure(values.rfOn === false, 'RF came on after the mute');
    },
  },
];
