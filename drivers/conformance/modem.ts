import type { DeviceWith } from '../../src/equipment/device.js';
import { refusesOutOfRange, takesSetting } from './settings.js';
import { type Check, ensure, eventually } from './suite.js';

type Unit = DeviceWith<'modem'>;

const ANSWER_MS = 5000;
const SETTINGS = ['frequencyMHz', 'txLevelDbm', 'dataRateKbps', 'symbolRateKsps'];

/** A change to a live carrier would cut its traffic, or put it on someone else's frequency. */
const unlessIdle =
  (point: string) =>
  ({ points, values }: Unit): string | false =>
    (!points[point]?.settable && `its ${point} cannot be set`) ||
    (values.carrierOn !== false && 'its carrier is on');

export const modemChecks: Check<Unit>[] = [
  {
    name: 'says whether its carrier is on, and whether it has a fault',
    async run({ device: { values }, clock }) {
      const known = (): boolean =>
        typeof values.carrierOn === 'boolean' && typeof values.fault === 'string';
      await eventually(clock, ANSWER_MS, known, 'it does not give both');
      return `carrier ${values.carrierOn ? 'on' : 'off'}, ${values.fault || 'no fault'}`;
    },
  },
  {
    name: 'says whether it is locked, and then gives a signal quality',
    skip: ({ points }) => !points.rxLocked && 'it has no demodulator',
    async run({ device: { points, values }, clock }) {
      await eventually(clock, ANSWER_MS, () => values.rxLocked != null, 'it does not say');
      const quality = ['ebN0Db', 'esN0Db'].find((name) => points[name]);
      if (!values.rxLocked || !quality) return values.rxLocked ? 'locked' : 'not locked';
      await eventually(clock, ANSWER_MS, () => values[quality] != null, `it gives no ${quality}`);
      return `locked, ${quality} ${values[quality]}`;
    },
  },
  ...SETTINGS.map((point) => refusesOutOfRange(point)),
  {
    name: 'confirms that its carrier is off',
    effect: 'settings',
    skip: unlessIdle('carrierOn'),
    async run({ device }) {
      let confirmed = false;
      const cancel = device.onReading(({ carrierOn }) => (confirmed ||= carrierOn === false));
      await device.modem.carrierOff().finally(cancel);
      ensure(confirmed, 'no reading with the carrier off followed');
    },
  },
  ...SETTINGS.map((point) => ({ ...takesSetting(point), skip: unlessIdle(point) })),
  {
    name: 'changes between CW and modulation',
    effect: 'settings',
    skip: unlessIdle('cw'),
    async run({ device, clock }) {
      await eventually(clock, ANSWER_MS, () => device.values.cw != null, 'it gives no cw');
      const before = device.values.cw === true;
      try {
        await device.set('cw', !before);
        await eventually(clock, ANSWER_MS, () => device.values.cw === !before, 'it did not change');
      } finally {
        await device.set('cw', before);
      }
    },
  },
  {
    name: 'turns its carrier on, and off again',
    effect: 'rf',
    async run({ device: { modem, values } }) {
      try {
        await modem.carrierOn();
        ensure(values.carrierOn, 'the carrier did not come on');
      } finally {
        await modem.carrierOff();
      }
      ensure(!values.carrierOn, 'the carrier stayed on');
    },
  },
  {
    name: 'lets carrier off cancel a carrier on that is under way',
    effect: 'rf',
    async run({ device: { modem, values } }) {
      await Promise.allSettled([modem.carrierOn(), modem.carrierOn(), modem.carrierOff()]);
      ensure(values.carrierOn === false, 'the carrier came on afterwards');
    },
  },
];
