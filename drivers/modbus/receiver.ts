import { z } from 'zod';
import { hasCode } from '../../src/core/errors.js';
import type { Readings } from '../../src/equipment/device.js';
import type { Feed, ReceiverReadings } from '../../src/equipment/receiver.js';
import { defineDriver } from '../driver.js';
import { patience, pollOption } from '../profile/polling.js';
import { fromProfile, profileOption } from '../profile/file.js';
import { checkSetting } from '../setting.js';
import { ModbusClient, modbusOptions, READ_DATA_AT } from './client.js';
import type { Field } from './field.js';
import { type ModbusProfile, modbusProfileSchema } from './profile.js';
import { type Block, RegisterMap, specsOf } from './register-map.js';
import { writeField } from './write-field.js';

const CHANNELS: Record<Feed, readonly (keyof ReceiverReadings)[]> = {
  single: [],
  'lobes-azimuth': ['lobeLeftDbm', 'lobeRightDbm'],
  'lobes-elevation': ['lobeUpDbm', 'lobeDownDbm'],
  'lobes-four': ['lobeLeftDbm', 'lobeRightDbm', 'lobeUpDbm', 'lobeDownDbm'],
  'monopulse-amplitude': ['deltaAz', 'deltaEl'],
  'monopulse-phase': ['phaseOuterAzDeg', 'phaseOuterElDeg', 'phaseInnerAzDeg', 'phaseInnerElDeg'],
};

/** A counter that stands still for this many samples' time is frozen. */
const FROZEN_AFTER_SAMPLES = 4;

interface ReceiverMap {
  readonly profile: ModbusProfile;
  readonly block: Block;
  readonly channels: readonly Field[];
  readonly counter: Field;
  readonly valid: Field;
  readonly saturated: Field;
  readonly age: Field;
  readonly frequency: Field | undefined;
}

function receiverMap(profile: ModbusProfile, feed: Feed): ReceiverMap {
  const map = new RegisterMap(profile);
  const channels = ['levelDbm', ...CHANNELS[feed]].map((name) => map.need(name, 'number', 'read'));
  const status = {
    counter: map.need('sampleCount', 'number', 'read'),
    age: map.need('sampleAgeMs', 'number', 'read'),
    valid: map.need('valid', 'boolean', 'read'),
    saturated: map.need('saturated', 'boolean', 'read'),
  };
  return {
    ...status,
    profile,
    channels,
    block: map.together([...Object.values(status), ...channels], Infinity),
    frequency: map.find('frequencyMHz') && map.need('frequencyMHz', 'number', 'write'),
  };
}

export const modbusReceiver = defineDriver({
  name: 'modbus-receiver',
  summary: 'A tracking receiver with level, lobe and monopulse channels',
  checkedAgainst: 'our emulator; the Modbus client against pymodbus',
  line: { baud: 115_200 },
  options: {
    ...modbusOptions,
    profile: profileOption.default('tracking-receiver'),
    feed: z
      .enum(Object.keys(CHANNELS) as Feed[])
      .default('single')
      .describe('What the feed offers besides a level'),
    sampleMs: pollOption.max(10_000).default(100).describe('Time between its samples'),
    delayMs: z.number().min(0).max(10_000).default(100).describe('The lag of its level filter'),
  },
  create({ id, options, baseDir, bus, report, poll, onConnect }) {
    const { feed, sampleMs, delayMs } = options;
    const map = fromProfile(options.profile, baseDir, modbusProfileSchema, (profile) =>
      receiverMap(profile, feed),
    );
    const { block, channels, frequency } = map;
    const client = new ModbusClient(bus, options);
    const points = {
      ...specsOf(frequency ? [...channels, frequency] : channels),
      fault: { label: 'Fault', type: 'text' },
    } as const;

    const readings: Readings = {};
    const frozenAfterMs = FROZEN_AFTER_SAMPLES * sampleMs;
    let tunedMHz: number | null = null;
    let lastCount: unknown;
    let countedAtMs = 0;
    const take = (reply: Buffer, atMs: number): void => {
      const { first } = block;
      const count = map.counter.read(reply, READ_DATA_AT, first);
      let ageMs = map.age.read(reply, READ_DATA_AT, first) as number;
      let fault = '';
      if (lastCount === undefined) {
        // One look cannot tell a fresh sample from a frozen one.
        lastCount = count;
        countedAtMs = atMs;
        return;
      }
      if (count !== lastCount) countedAtMs = atMs;
      else if (atMs - countedAtMs < frozenAfterMs) return;
      if (count === lastCount || ageMs > frozenAfterMs) {
        fault = 'its samples have stopped';
        ageMs = 0;
      } else if (map.saturated.read(reply, READ_DATA_AT, first)) fault = 'its input is saturated';
      else if (!map.valid.read(reply, READ_DATA_AT, first)) fault = 'its sample is not valid';
      lastCount = count;
      for (const field of channels) {
        readings[field.name] = fault ? null : field.read(reply, READ_DATA_AT, first);
      }
      readings.fault = fault;
      if (frequency) readings.frequencyMHz = tunedMHz;
      report(readings, atMs - ageMs);
    };
    poll(sampleMs, client.reader(block.table, block.first, block.count, take));

    let wantedMHz: number | null = null;
    const tune = async (frequencyMHz: number): Promise<void> => {
      checkSetting(id, points, 'frequencyMHz', frequencyMHz);
      wantedMHz = frequencyMHz;
      await writeField(client, map.profile, frequency as Field, frequencyMHz, { replaces: 'tune' });
      tunedMHz = frequencyMHz;
      // The sample that waits in the registers is of the old frequency.
      lastCount = undefined;
    };
    onConnect(async () => {
      lastCount = undefined;
      if (wantedMHz === null) return;
      // A frequency that it refuses must not keep it offline.
      await tune(wantedMHz).catch((error: unknown) => {
        if (!hasCode(error, 'rejected')) throw error;
        tunedMHz = null;
      });
    });

    return {
      points,
      offlineAfterMs: patience(2 * sampleMs).offlineAfterMs,
      set: (_point, value) => tune(value as number),
      receiver: {
        capabilities: {
          feed,
          sampleMs,
          delayMs,
          tuningRangeMHz: frequency && [frequency.spec.min ?? 0, frequency.spec.max ?? 0],
        },
        tune: frequency && tune,
      },
    };
  },
});
