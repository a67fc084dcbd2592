import { every } from '../../../src/core/clock.js';
import type { AxisModel } from '../../plant/models.js';
import type { EmulatorDefinition } from '../emulator.js';

const MODES = ['OFF', 'STEP', 'ADAPTIVE', 'MEMORY', 'PROGRAM'];
const FAULT_BITS: readonly (readonly [RegExp, number])[] = [
  [/emergency/i, 11],
  [/elevation/i, 14],
  [/time/i, 23],
  [/./, 10],
];
const SUMMARY = ['apos', 'epos', 'ppos', 'atar', 'etar', 'ptar', 'blev', 'temp', 'obit', 'ibit'];

const checkOf = (frame: string): string =>
  String.fromCharCode(
    32 + ([...frame].reduce((sum, sign) => sum + sign.charCodeAt(0) + 63, 0) % 95),
  );
const hex = (bits: number): string => bits.toString(16).toUpperCase().padStart(8, '0');

/**
 * Signals: `trackingMode`, `driveFault`, `beaconLevelDbm`, `temperatureC`, and `writes`, which counts
 * what it was told to change. In any mode but `OFF` it steers to `steerAzDeg` and `steerElDeg`.
 * A line that begins with `/` stands for a request to its web server.
 */
export const satNmsAcuEmulator: EmulatorDefinition = {
  driver: 'sat-nms-acu',
  create({ clock, options, signals, send, mount }) {
    const { az, el, pol } = mount();
    const axes: Readonly<Record<string, AxisModel | undefined>> = { a: az, e: el, p: pol };
    const targetsDeg = new Map<AxisModel, number>();
    signals.declare({
      trackingMode: 'OFF',
      steerAzDeg: null,
      steerElDeg: null,
      driveFault: '',
      beaconLevelDbm: -80,
      temperatureC: 35,
      writes: 0,
    });
    const fault = (): string => String(signals.get('driveFault') ?? '');
    const isSigned = (axis: AxisModel): boolean => axis === az && options.signedAzimuth === true;
    const shown = (axis: AxisModel, deg: number): string =>
      (isSigned(axis) && deg > 180 ? deg - 360 : deg).toFixed(3);
    const aim = (axis: AxisModel, deg: number): void => {
      targetsDeg.set(axis, Math.min(axis.maxDeg, Math.max(axis.minDeg, deg)));
      if (fault() === '') axis.moveTo(targetsDeg.get(axis) as number);
    };
    const steer = (): void => {
      if (fault() !== '') return [az, el, pol].forEach((axis) => axis.stop());
      if (signals.get('trackingMode') === 'OFF') return;
      for (const [axis, name] of [
        [az, 'steerAzDeg'],
        [el, 'steerElDeg'],
      ] as const) {
        const deg = signals.get(name);
        if (typeof deg === 'number') aim(axis, deg);
      }
    };
    const inputs = (): number => {
      const moving = [az, el, pol].map((axis) => Number(axis.motorRateDegS() !== 0));
      const faultBit = FAULT_BITS.find(([words]) => words.test(fault()))?.[1];
      const flags = [...moving, Math.max(...moving)].reduce(
        (all, flag, at) => all | (flag << (16 + at)),
        0,
      );
      return flags | (faultBit === undefined ? 0 : 1 << faultBit);
    };

    const valueOf = (name: string): string | undefined => {
      const axis = axes[name.charAt(0)];
      if (axis && name.endsWith('pos')) return shown(axis, axis.encoderDeg());
      if (axis && name.endsWith('tar'))
        return shown(axis, targetsDeg.get(axis) ?? axis.encoderDeg());
      if (name === 'amin') return (isSigned(az) ? -180 : az.minDeg).toFixed(3);
      if (name === 'amax') return (isSigned(az) ? 180 : az.maxDeg).toFixed(3);
      if (name === 'tmod') return String(signals.get('trackingMode'));
      if (name === 'ibit') return hex(inputs());
      if (name === 'obit') return hex(fault() === '' ? 3 << 24 : 2 << 24);
      if (name === 'blev') return Number(signals.get('beaconLevelDbm')).toFixed(2);
      return name === 'temp' ? Number(signals.get('temperatureC')).toFixed(1) : undefined;
    };
    const answer = (message: string): string => {
      const [, name, value] = /^([a-z]{4})=(\S+)$/.exec(message) ?? [];
      if (name === undefined) return '?SYNTAX';
      if (valueOf(name) === undefined) return '?UNKNOWN';
      if (value !== '?') {
        signals.set('writes', Number(signals.get('writes')) + 1);
        const axis = name.endsWith('tar') ? axes[name.charAt(0)] : undefined;
        const deg = Number(value) || 0;
        if (axis) aim(axis, isSigned(axis) && deg < 0 ? deg + 360 : deg);
        if (name === 'tmod')
          signals.set('trackingMode', MODES.find((mode) => mode === value) ?? 'OFF');
      }
      return `${name}=${valueOf(name)}`;
    };
    const answerLine = (line: string): string =>
      line === '/point?fmt=txt'
        ? SUMMARY.map((name) => `${name}=${valueOf(name)}&`).join('')
        : answer(line.replace(/^\/rmt\?/, ''));

    let input = '';
    const take = (character: string): void => {
      if (/^\{.*\}$/.test(input)) {
        if (input[1] === options.address && character === checkOf(input)) {
          const frame = `{${input[1]}${answer(input.slice(2, -1))}}`;
          send(Buffer.from(frame + checkOf(frame)));
        }
        input = '';
      } else if (character === '\r') {
        send(Buffer.from(`${answerLine(input.trim())}\r\n`));
        input = '';
      } else input = character === '{' ? character : (input + character).slice(-80);
    };
    const cancels = [
      every(clock, 1000, steer),
      signals.onChange((name) => /^(steer|drive)/.test(name) && steer()),
    ];
    return {
      receive: (bytes) => [...bytes.toString('latin1')].forEach(take),
      stop: () => cancels.forEach((cancel) => cancel()),
    };
  },
};
