import { expect, onTestFinished, test } from 'vitest';
import { availabilityOf } from '../../src/operations/reports/availability.js';
import { recordedRig } from '../support/recorded-rig.js';

const ON = { type: 'transmit', chain: 'uplink', on: true };
const FAULT = { type: 'signal', name: 'fault', value: 'power supply' };

/** A chain that has been on the air for 20 s. */
async function onAir(mode = 'program') {
  const station = await recordedRig('rf-uplink', { mode, events: [] });
  onTestFinished(() => station.close());
  const chain = () => station.rig.station.snapshot().chains.uplink;
  await station.advance(2);
  await station.until(() => chain().inhibits.length === 0);
  const key = async () => {
    expect(await station.command(ON)).toMatchObject({ ok: true });
    await station.until(() => chain().transmitting);
  };
  await key();
  await station.advance(1);
  const from = station.now();
  await station.advance(20);
  const report = () => station.ask('availability', { chain: 'uplink', from });
  return { ...station, chain, key, from, report };
}

const near = (seconds, within = 1.5) =>
  expect.toSatisfy((value) => Math.abs(value - seconds) <= within);

test('time that an operator has muted is planned, and no outage', async () => {
  const { command, advance, key, report } = await onAir();
  await command({ ...ON, on: false });
  await advance(30);
  await key();
  await advance(10);
  expect(await report()).toMatchObject({
    availabilityPct: 100,
    upS: near(30),
    plannedS: near(30),
    unknownS: 0,
    outages: [],
  });
});

test('a lost carrier is one outage until it is back, through the reset, with its first cause', async () => {
  const { rig, command, advance, key, report, now } = await onAir();
  const began = now();
  const mends = ['hpa-a', 'hpa-b'].map((device) => rig.inject({ ...FAULT, device }));
  await advance(30);
  for (const mend of mends) mend();
  await advance(5);
  await command({ type: 'reset', chain: 'uplink' });
  await advance(5);
  await key();
  await advance(20);
  const { outages, availabilityPct, plannedS } = await report();
  expect(outages).toMatchObject([
    { category: 'equipment', cause: expect.stringMatching(/fault|failed/), durationS: near(40) },
  ]);
  expect(Date.parse(outages[0].from) - Date.parse(began)).toBeLessThan(1000);
  expect([availabilityPct, plannedS]).toEqual([near(50, 2), 0]);
});

test('a reset that leaves a lost carrier off ends its outage', async () => {
  const { rig, command, advance, report } = await onAir();
  for (const device of ['hpa-a', 'hpa-b']) rig.inject({ ...FAULT, device, durationS: 5 });
  await advance(10);
  await command({ type: 'reset', chain: 'uplink' });
  await advance(30);
  expect(await report()).toMatchObject({ downS: near(10), plannedS: near(30) });
});

test('a changeover is an outage that names the amplifier', async () => {
  const { rig, advance, report } = await onAir();
  rig.inject({ ...FAULT, device: 'hpa-a' });
  await advance(10);
  expect((await report()).outages).toMatchObject([
    { category: 'equipment', cause: expect.stringContaining('hpa-a'), durationS: near(1) },
  ]);
});

test.each([
  ['rain', { type: 'fade', depthDb: 30, rampS: 40, durationS: 160 }],
  ['equipment', { type: 'outage', durationS: 100 }],
])('a beacon that is lost is put down to %s', async (category, event) => {
  const { rig, advance, until, chain, report } = await onAir('step');
  rig.inject(event);
  await until(() => !chain().transmitting);
  await advance(60);
  await until(() => chain().transmitting);
  await advance(1);
  const { outages, lostS, downS } = await report();
  expect(outages).toMatchObject([{ category, cause: expect.stringContaining('beacon') }]);
  expect(lostS[category]).toBe(downS);
});

test.each([true, false])(
  'time with no daemon is unknown, and never up (crash: %s)',
  async (crash) => {
    const { rig, clock, advance, report } = await onAir();
    await clock.settle(rig.restart(60_000, { crash }), 100_000);
    await advance(10);
    const answer = await report();
    expect(answer).toMatchObject({
      upS: expect.toSatisfy((upS) => upS > 16 && upS <= 20.1),
      unknownS: near(62, 2.5),
      unknown: [{ durationS: near(62, 2.5) }],
      outages: [
        { category: 'unknown', cause: expect.stringMatching(/^unknown/) },
        { category: 'equipment' },
      ],
    });
    expect(answer.availabilityPct).toBeLessThan(23);
    expect(answer.knownAvailabilityPct).toBeGreaterThan(60);
  },
);

test('with no daemon, a chain that was muted has unknown time but no outage', async () => {
  const { rig, clock, command, advance, report } = await onAir();
  await command({ ...ON, on: false });
  await advance(5);
  await clock.settle(rig.restart(60_000, { crash: true }), 100_000);
  await advance(5);
  expect(await report()).toMatchObject({
    availabilityPct: 100,
    unknownS: near(62, 2.5),
    outages: [],
  });
});

test.each([3600, -10])('a step of the clock by %i s adds no time up', async (byS) => {
  const { rig, advance, report } = await onAir('step');
  rig.inject({ type: 'clock-step', byS });
  await advance(20);
  const { upS, downS, plannedS, unknownS } = await report();
  expect(upS).toBeLessThanOrEqual(40.1);
  expect(upS + downS + plannedS + unknownS).toEqual(near(40 + byS, 0.3));
});

test('a report ends now, and refuses a name that it does not know', async () => {
  const { ask, from, now } = await onAir();
  const answer = await ask('availability', { from, to: '2099-01-01' });
  expect(answer).toMatchObject({ id: 'uplink', availabilityPct: 100, unknownS: 0 });
  expect(Date.parse(now()) - Date.parse(answer.to)).toBeLessThanOrEqual(100);
  expect(await ask('availability', { from: '2020-01-01', to: '2020-01-02' })).toMatchObject({
    availabilityPct: null,
    unknownS: 86_400,
    outages: [],
  });
  await expect(ask('availability', { chain: 'uplnk' })).rejects.toThrow(/no chain "uplnk".*uplink/);
  await expect(ask('availability', { from: 'monday' })).rejects.toThrow(/not a time/);
});

test('an outage that crosses the edges of the range is cut to it', async () => {
  const down = { state: 'down', category: 'rain', cause: 'wet' };
  const spans = [
    { fromUtcMs: 0, toUtcMs: 20_000, value: down },
    { fromUtcMs: 20_000, toUtcMs: 50_000, value: { state: 'up' } },
    { fromUtcMs: 50_000, toUtcMs: 90_000, value: down },
  ];
  expect(await availabilityOf({}, spans, { fromUtcMs: 15_000, toUtcMs: 55_000 })).toMatchObject({
    availabilityPct: 75,
    lostS: { rain: 10 },
    outages: [
      { from: '1970-01-01T00:00:15.000Z', durationS: 5 },
      { to: '1970-01-01T00:00:55.000Z', durationS: 5 },
    ],
  });
});

test('a service with no carrier is up while it holds its beacon, and knows rain too', async () => {
  const services = { listen: { antenna: 'dish', target: 'bird', mode: 'step' } };
  const keys = { mode: 'manual', events: [], station: { services } };
  const { rig, advance, command, until, ask, close } = await recordedRig('rf-uplink', keys);
  onTestFinished(close);
  const onAir = () => rig.station.snapshot().services.listen.onAir;
  await advance(3);
  await command({ type: 'service-start', service: 'listen' });
  await until(onAir);
  await advance(20);
  rig.inject({ type: 'fade', depthDb: 30, rampS: 30, durationS: 100 });
  await advance(110);
  await until(onAir);
  await command({ type: 'service-stop', service: 'listen' });
  await advance(10);
  const { outages, downS } = await ask('availability', { service: 'listen' });
  expect(outages).toMatchObject([{ category: 'rain', durationS: downS }]);
});
