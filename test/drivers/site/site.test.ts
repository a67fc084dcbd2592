import { describe, expect, it } from 'vitest';
import { neighbour, online } from '../emulated.js';

describe.each(['waveshare-relay', 'waveshare-io'])('%s', (driver) => {
  it('sets a relay and reads it back', async () => {
    const { clock, device, signals } = await online(driver);
    await clock.settle(device.set('relay8', true));
    expect([signals.get('relay8'), device.values.relay8, device.values.relay7]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('holds a relay while pulses come, and drops it when they stop', async () => {
    const { clock, device, signals } = await online(driver);
    const changes = [];
    signals.onChange((name, value) => name === 'relay2' && changes.push(value));
    for (let pulse = 0; pulse < 5; pulse++) {
      await clock.settle(device.set('pulse2Ms', 700));
      await clock.advance(500);
    }
    expect(changes).toEqual([true]);
    await clock.advance(200);
    expect(changes).toEqual([true, false]);
  });

  it('drops a waiting pulse when the relay is opened', async () => {
    const { clock, device, signals } = await online(driver);
    const writes = [
      device.set('relay3', true),
      device.set('pulse1Ms', 5000),
      device.set('relay1', false, { urgent: true }),
    ];
    expect((await clock.settle(Promise.allSettled(writes)))[1].reason.code).toBe('superseded');
    expect(signals.get('relay1')).toBe(false);
  });
});

describe('sensors', () => {
  it.each([
    ['waveshare-io', { input1: true, input2: false, input8: true }],
    ['sen0483', { windSpeedMS: 32.4 }],
    ['room-thermometer', { temperatureC: -5.5 }],
    ['room-thermometer', { temperatureC: null }],
  ])('%s reads %j', async (driver, signals) => {
    expect((await online(driver, {}, { signals })).device.values).toMatchObject(signals);
  });

  it('an LNB draws current only while it has power', async () => {
    const { clock, device } = await online('lnb-supply');
    expect(device.values.currentMa).toBe(0);
    await clock.settle(Promise.all([device.set('powered', true), device.set('tone', true)]));
    await clock.advance(600);
    expect(device.values).toEqual({ powered: true, voltage18: false, tone: true, currentMa: 180 });
  });
});

describe('a bus shared with a dead unit', () => {
  it('keeps the others online and prompt, and takes the unit back', async () => {
    const bench = await online('waveshare-io');
    const wind = neighbour(bench, 'sen0483', {});
    await bench.clock.advance(2000);
    const times = [];
    bench.device.onReading(({ input1 }, atMs) => input1 === false && times.push(atMs));
    wind.wire.tamper = () => {};
    await bench.clock.advance(30_000);
    expect([bench.device.online, wind.device.online, wind.device.values.windSpeedMS]).toEqual([
      true,
      false,
      null,
    ]);
    expect(times.length).toBeGreaterThan(250);
    expect(Math.max(...times.slice(1).map((atMs, index) => atMs - times[index]))).toBeLessThan(320);
    wind.wire.tamper = null;
    await bench.clock.advance(3000);
    expect(wind.device.values.windSpeedMS).toBe(3);
  });
});
