import type { Cancel } from '../../../src/core/clock.js';
import type { Value } from '../../../src/core/values.js';
import type { EmulatorContext } from '../emulator.js';
import { MODEM_SIGNALS } from '../modem/signals.js';
import { AmplifierModel } from '../rf/amplifier.js';
import type { RoleData, RoleWiring } from './role-wiring.js';

type Join = (context: EmulatorContext, wiring: RoleWiring, keys: RoleData) => Cancel | void;

interface Voltage {
  readonly volts: string;
  readonly dbPerV: number;
  readonly dbmAtZeroV: number;
  readonly saturatesAtV?: number;
}

const CHANNEL = /^(lobe\w+Dbm|delta(Az|El)|phase\w+Deg)$/;

/** The signal `driveFault` stops the axes until a reset. */
const rotator: Join = (context, wiring, keys) => {
  const { signals } = context;
  const mount = context.mount();
  const axes = (['az', 'el', 'pol'] as const).map((name) => ({
    model: mount[name],
    position: wiring.pointOf(keys, `${name}Deg`),
    target: wiring.pointOf(keys, `${name}SetDeg`) ?? '',
    rate: wiring.pointOf(keys, `${name}RateDegS`) ?? '',
  }));
  signals.declare({ driveFault: '' });
  const fault = (): string => String(signals.get('driveFault') ?? '');
  const halt = (): void => axes.forEach(({ model }) => model.stop());
  const move = (moved: typeof axes): boolean => {
    if (moved.length > 0 && fault() !== '') return false;
    for (const { model, target, rate } of moved) {
      const deg = wiring.written.get(target);
      if (typeof deg === 'number') model.moveTo(deg, Number(wiring.written.get(rate) ?? 0));
    }
    return true;
  };
  for (const { model, position } of axes) wiring.show(position, () => model.encoderDeg());
  wiring.showFault(wiring.named(keys, 'driveFault'), fault);
  const go = wiring.named(keys, 'go');
  if (go !== undefined) wiring.onAction(go, () => move(axes));
  else
    wiring.onWrite.push((values) =>
      move(axes.filter((one) => one.target in values || one.rate in values)),
    );
  wiring.onAction(wiring.named(keys, 'stop'), halt);
  wiring.onAction(wiring.named(keys, 'reset'), () => signals.set('driveFault', ''));
  return signals.onChange((name) => name === 'driveFault' && fault() !== '' && halt());
};

/** The signal `frequencyMHz` shows what it is tuned to. */
const receiver: Join = ({ beacon, clock, signals }, wiring, keys) => {
  const source = beacon();
  const measured = (name: string): number | null => {
    const value = (source.latest() as unknown as Record<string, number | undefined>)[name];
    return value === undefined || Number.isNaN(value) ? null : value;
  };
  const isSaturated = (): boolean => source.latest().saturated === true;
  const level = wiring.named(keys, 'levelDbm') as string | Voltage;
  if (typeof level === 'string') wiring.show(level, () => measured('levelDbm'));
  else {
    wiring.show(level.volts, () => {
      const levelDbm = measured('levelDbm');
      if (isSaturated() && level.saturatesAtV !== undefined) return level.saturatesAtV;
      return levelDbm === null ? null : (levelDbm - level.dbmAtZeroV) / level.dbPerV;
    });
  }
  const sameNames = Object.keys(wiring.points).filter((name) => CHANNEL.test(name));
  const channels = {
    ...Object.fromEntries(sameNames.map((name) => [name, name])),
    ...(keys.channels as object),
  };
  for (const [name, point] of Object.entries(channels)) wiring.show(point, () => measured(name));
  wiring.showTruth(wiring.named(keys, 'valid'), () => measured('levelDbm') !== null);
  wiring.showTruth(wiring.named(keys, 'saturated'), isSaturated);
  let count = NaN;
  let sampledAtMs = clock.monotonicMs();
  wiring.show(wiring.pointOf(keys, 'sampleCount'), () => source.latest().count % 100);
  wiring.show(wiring.pointOf(keys, 'sampleAgeMs'), () =>
    Math.round(clock.monotonicMs() - sampledAtMs),
  );
  signals.declare({ frequencyMHz: leastOf(wiring, keys, 'frequencyMHz') });
  wiring.tie(keys, 'frequencyMHz');
  return source.onSample((sample) => {
    if (sample.count !== count) sampledAtMs = clock.monotonicMs();
    count = sample.count;
  });
};

const leastOf = (wiring: RoleWiring, keys: RoleData, key: string): number | null =>
  wiring.points[wiring.pointOf(keys, key) ?? '']?.min ?? null;

const amplifier: Join = (context, wiring, keys) => {
  const model = new AmplifierModel(context);
  const on = wiring.named(keys, 'rfOn');
  const fault = wiring.named(keys, 'fault');
  // A unit that shows its fault also shows that the fault holds its RF off.
  wiring.showTruth(on, () => model.enabled && !(fault !== undefined && model.fault !== ''));
  wiring.showFault(fault, () => model.fault);
  wiring.showTruth(wiring.named(keys, 'hardwareMuted'), () => model.hardwareMuted);
  for (const key of ['referenceLocked', 'temperatureC', 'attenuationDb']) wiring.tie(keys, key);
  const meter = (key: string, dbm: () => Value): void => {
    const point = wiring.pointOf(keys, key);
    const inWatts = wiring.points[point ?? '']?.unit === 'W';
    wiring.show(point, () =>
      inWatts ? 10 ** (Number(dbm() ?? -Infinity) / 10) / 1000 : (dbm() ?? 0),
    );
  };
  meter('forwardPowerDbm', () => model.outputDbm);
  meter('reflectedPowerDbm', () =>
    model.outputDbm === null ? null : model.number('reflectedDbm'),
  );
  const opposite =
    typeof on === 'string' && (on.includes(' ') ? on.split(' ').at(-1) : `not ${on}`);
  wiring.onAction(keys.mute ?? opposite, () => model.enable(false));
  wiring.onAction(keys.unmute ?? on, () => model.enable(true));
  return model.stop;
};

/** Each signal has the name of the role's key. */
function tied(initial: Readonly<Record<string, Value>>): Join {
  return ({ signals }, wiring, keys) => {
    signals.declare({ fault: '', powered: true });
    for (const [key, value] of Object.entries(initial)) {
      signals.declare({
        [key]: typeof value === 'number' ? (leastOf(wiring, keys, key) ?? value) : value,
      });
      wiring.tie(keys, key);
    }
    wiring.showFault(wiring.named(keys, 'fault'), () => String(signals.get('fault') ?? ''));
  };
}

/** What joins each role of a profile to the plant. */
export const ROLE_JOINS: Readonly<Record<string, Join>> = {
  rotator,
  receiver,
  amplifier,
  converter: tied({ frequencyMHz: 950, attenuationDb: 10, muted: false }),
  modem: tied(MODEM_SIGNALS),
};
