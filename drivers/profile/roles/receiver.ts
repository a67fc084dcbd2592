import { hasCode } from '../../../src/core/errors.js';
import { suggest } from '../../../src/core/suggest.js';
import { InputError, underKey } from '../../../src/core/validate.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import type { Readings } from '../../../src/equipment/device.js';
import type { Receiver } from '../../../src/equipment/receiver.js';
import { believableLevel, CHANNELS, LEVEL_POINT } from '../../receiver/common.js';
import { AMPLIFIER_POINTS } from '../../rf/common.js';
import { COMMAND } from '../../rf/rf-switch.js';
import { checkSetting } from '../../setting.js';
import { conditionOf } from './conditions.js';
import { FREQUENCY } from './converter.js';
import { numberSpec, showNumber } from './readings.js';
import { refuse, type RolePoints } from './role-points.js';
import type { RoleKeys } from './schema.js';

type Keys = RoleKeys<'receiver'>;

interface Channel {
  readonly name: string;
  readonly point: string;
  read(): Value;
  saturated?(): boolean;
}

/** A counter that stands still for this many samples' time is frozen. */
const FROZEN_AFTER_SAMPLES = 4;
const CN0 = { label: 'C/N0', type: 'number', unit: 'dB-Hz' } as const;

function channelOf(points: RolePoints, name: string, point: string, usual: PointSpec): Channel {
  points.need(point, 'read', 'number');
  const spec = numberSpec(points, point, usual);
  points.hide(point);
  points.show(name, { ...spec, settable: false }, [point]);
  return { name, point, read: () => points.value(point) };
}

function levelOf(points: RolePoints, keys: Keys['levelDbm']): Channel {
  if (keys === undefined) refuse('missing; name the point that reads the level');
  if (typeof keys === 'string') return channelOf(points, 'levelDbm', keys, LEVEL_POINT);
  const { volts: point, dbPerV, dbmAtZeroV, saturatesAtV } = keys;
  underKey(['volts'], () => points.need(point, 'read', 'number'));
  points.show('levelDbm', LEVEL_POINT, [point]);
  const volts = (): number => Number(points.value(point) ?? NaN);
  return {
    name: 'levelDbm',
    point,
    read: () => (Number.isNaN(volts()) ? null : Number((dbmAtZeroV + dbPerV * volts()).toFixed(4))),
    // A detector whose voltage falls with the level saturates at the bottom of its range.
    saturated: () => (volts() - (saturatesAtV ?? NaN)) * dbPerV >= 0,
  };
}

function channelsOf(points: RolePoints, keys: Keys): Channel[] {
  const names: readonly string[] = CHANNELS[keys.feed];
  const stray = Object.keys(keys.channels).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const remedy = names.length > 0 ? suggest(stray, names) : 'give the feed';
    throw InputError.at(['channels', stray], `a ${keys.feed} feed has no such channel; ${remedy}`);
  }
  return names.map((name) =>
    underKey(['channels', name], () =>
      channelOf(points, name, keys.channels[name] ?? name, { label: name, type: 'number' }),
    ),
  );
}

/** `tuned` is called after each change, and `unread` gives a frequency that cannot be read back. */
function tunerOf(
  points: RolePoints,
  keys: Keys,
  tuned: () => void,
): { tune?: Receiver['tune']; unread?: () => Value } {
  const { context, driver } = points;
  const point = points.named(keys, 'frequencyMHz');
  if (point === undefined) return {};
  const isRead = !Object.hasOwn(driver.points, point) || driver.source(point) !== 'none';
  if (isRead) showNumber(points, keys, 'frequencyMHz', FREQUENCY);
  else {
    underKey(['frequencyMHz'], () => {
      points.need(point, 'write', 'number');
      points.hide(point);
      points.show('frequencyMHz', numberSpec(points, point, FREQUENCY), [point]);
    });
  }
  if (!driver.points[point]?.settable) return {};

  const write = driver.writer([point]);
  let wantedMHz: number | null = null;
  let tunedMHz: number | null = null;
  const tune = async (frequencyMHz: number): Promise<void> => {
    checkSetting(context.id, points.specs, 'frequencyMHz', frequencyMHz);
    wantedMHz = frequencyMHz;
    await write(() => [frequencyMHz], COMMAND);
    tunedMHz = frequencyMHz;
    tuned();
  };
  points.setters.set('frequencyMHz', { point, set: (value) => tune(value as number) });
  context.onConnect(async () => {
    if (wantedMHz === null) return;
    // A frequency that it refuses must not keep it offline.
    await tune(wantedMHz).catch((error: unknown) => {
      if (!hasCode(error, 'rejected')) throw error;
      tunedMHz = null;
    });
  });
  return { tune, unread: isRead ? undefined : () => tunedMHz };
}

export function profileReceiver(points: RolePoints, keys: Keys): Receiver {
  const { context, driver } = points;
  const level = underKey(['levelDbm'], () => levelOf(points, points.named(keys, 'levelDbm')));
  const channels = [level, ...channelsOf(points, keys)];
  showNumber(points, keys, 'cn0DbHz', CN0);
  const [valid, saturated] = (['valid', 'saturated'] as const).map((key) => {
    const given = points.named(keys, key);
    return given === undefined ? undefined : underKey([key], () => conditionOf(points, given));
  });
  const [counter, age] = (['sampleCount', 'sampleAgeMs'] as const).map((key) => {
    const point = points.named(keys, key);
    if (point !== undefined) underKey([key], () => points.need(point, 'read', 'number'));
    return point;
  });
  const flags = [valid, saturated].filter((flag) => flag?.holdsAt !== undefined);
  for (const point of [counter, age, ...flags.map((flag) => flag?.point)]) {
    if (point !== undefined) points.hide(point);
  }
  const faultName = 'fault' in points.specs ? 'receiverFault' : 'fault';
  points.show(faultName, AMPLIFIER_POINTS.fault, []);

  let lastCount: Value | undefined;
  let countedAtMs = 0;
  // The sample that waits in the unit is of the old frequency, or from before the connection.
  const distrust = (): void => void (lastCount = undefined);
  context.onConnect(() => Promise.resolve(distrust()));
  const { tune, unread } = tunerOf(points, keys, distrust);

  const frozenAfterMs = FROZEN_AFTER_SAMPLES * driver.pollMs;
  const freshness = (atMs: number): 'new' | 'old' | 'frozen' => {
    if (counter === undefined) return 'new';
    const before = lastCount;
    lastCount = points.value(counter);
    if (lastCount === before) return atMs - countedAtMs < frozenAfterMs ? 'old' : 'frozen';
    countedAtMs = atMs;
    // One look cannot tell a fresh sample from a frozen one.
    return before === undefined ? 'old' : 'new';
  };
  const flaw = (): string => {
    if (saturated?.holds() || level.saturated?.()) return 'its input is saturated';
    const believable = believableLevel(Number(level.read()));
    return believable && (!valid || valid.holds()) ? '' : 'its sample is not valid';
  };
  const sample: Readings = {};
  const sources = [...channels, valid, saturated].map((part) => part?.point).concat(counter, age);
  points.onAllHeard([...new Set(sources.filter((point) => point !== undefined))], (atMs) => {
    const state = freshness(atMs);
    if (state === 'old') return;
    const ageMs = age === undefined ? 0 : Number(points.value(age));
    const stopped = state === 'frozen' || ageMs > frozenAfterMs;
    const fault = stopped ? 'its samples have stopped' : flaw();
    for (const channel of channels) sample[channel.name] = fault ? null : channel.read();
    sample[faultName] = fault;
    if (unread) sample.frequencyMHz = unread();
    context.report(sample, stopped ? atMs : atMs - ageMs);
  });

  const { min = 0, max = 0 } = points.specs.frequencyMHz ?? {};
  const { feed, delayMs } = keys;
  return {
    capabilities: { feed, sampleMs: driver.pollMs, delayMs, tuningRangeMHz: tune && [min, max] },
    tune,
  };
}
