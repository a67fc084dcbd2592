import { expect, test } from 'vitest';
import { defineDriver } from '../../drivers/driver.js';
import { deviceOnLine } from '../support/device.js';

const thermostat = defineDriver({
  name: 'thermostat',
  summary: '',
  checkedAgainst: '',
  options: {},
  create({ bus, poll, report, onConnect }) {
    onConnect(
      async () => void (await bus.exchange({ request: Buffer.from('hello'), parse: String })),
    );
    poll(100, async () => {
      report({ roomC: Number(await bus.exchange({ request: Buffer.from('?'), parse: String })) });
    });
    return {
      points: {
        roomC: { label: 'Room', type: 'number' },
        wantedC: { label: 'Wanted', type: 'number', unit: '°C', min: 5, max: 30, settable: true },
      },
      set: (_, value) => bus.exchange({ request: Buffer.from(`=${value}`) }),
    };
  },
});

async function running(answer = '21') {
  const rig = deviceOnLine(thermostat);
  const heard = [];
  rig.line.attach((bytes) => {
    heard.push(String(bytes));
    rig.line.reply(Buffer.from(answer), 10);
  });
  await rig.clock.advance(500);
  return { ...rig, heard };
}

test('a line that goes silent gives null within 2 s, and the device is set up again on return', async () => {
  const { clock, line, device, heard } = await running();
  expect([device.online, device.values.roomC]).toEqual([true, 21]);
  line.setState('cut');
  await clock.advance(2000);
  expect([device.online, device.values.roomC]).toEqual([false, null]);
  expect(device.offlineReason).toBe('memory: no answer');
  await clock.advance(60_000);
  heard.length = 0;
  line.setState('connected');
  await clock.advance(3000);
  expect([device.online, device.values.roomC, heard[0]]).toEqual([true, 21, 'hello']);
});

test('a reading that is not a number is unknown', async () => {
  const { device } = await running('junk');
  expect(device.values.roomC).toBeNull();
});

test('a bad setting is refused before it is sent', async () => {
  const { clock, device, heard } = await running();
  await expect(device.set('wantedC', 31)).rejects.toThrow('unit.wantedC takes 5 to 30 °C, not 31');
  await expect(device.set('wantedC', '20')).rejects.toThrow('takes a number');
  await expect(device.set('roomC', 20)).rejects.toThrow('read-only');
  await expect(device.set('constructor', 20)).rejects.toThrow('has no point');
  await clock.settle(device.set('wantedC', 20));
  await clock.advance(100);
  expect(heard.filter((text) => text.startsWith('='))).toEqual(['=20']);
});

test('a device that never answers is offline, with the reason, while its setup fails', async () => {
  const { clock, device } = deviceOnLine({
    ...thermostat,
    create({ onConnect }) {
      onConnect(() => Promise.reject(new Error('not set up')));
      return { points: {}, offlineAfterMs: Infinity };
    },
  });
  await clock.advance(2000);
  expect([device.online, device.offlineReason]).toEqual([false, 'memory: not set up']);
});
