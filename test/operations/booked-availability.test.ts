import { expect, onTestFinished, test } from 'vitest';
import { recordedRig } from '../support/recorded-rig.js';

async function booking(inS, lengthS) {
  const services = { news: { antenna: 'dish', target: 'bird', carriers: { uplink: {} } } };
  const station = await recordedRig('rf-uplink', {
    mode: 'manual',
    events: [],
    station: { services },
  });
  onTestFinished(() => station.close());
  await station.advance(3);
  const [from, to] = [inS, inS + lengthS].map((s) =>
    new Date(station.clock.utcMs() + s * 1000).toISOString(),
  );
  const book = { type: 'book', service: 'news', from, to, note: 'The match' };
  expect(await station.command(book)).toMatchObject({ ok: true });
  const subjects = async () => (await station.ask('availability-report')).subjects;
  return { ...station, from, to, subjects };
}

test('a booking that falls wholly in a power cut counts, as unknown', async () => {
  const { rig, clock, advance, from, to, subjects } = await booking(100, 60);
  await advance(10);
  await clock.settle(rig.restart(300_000, { crash: true }), 400_000);
  await advance(20);
  const missed = { availabilityPct: 0, outages: [{ from, to, category: 'unknown' }] };
  expect(await subjects()).toMatchObject([missed, missed]);
});

test('a restart in a booking leaves what was recorded before it as it was', async () => {
  const { rig, clock, advance, subjects } = await booking(60, 60);
  await advance(80);
  await clock.settle(rig.restart(10_000, { crash: true }));
  await advance(40);
  const cut = { outages: [{ category: 'unknown' }, { category: 'equipment' }] };
  expect(await subjects()).toMatchObject([cut, cut]);
});

test('a carrier that a booking has lost is missed only until the booking ends', async () => {
  const { rig, clock, advance, subjects } = await booking(60, 60);
  await advance(90);
  for (const device of ['hpa-a', 'hpa-b'])
    rig.inject({ type: 'signal', device, name: 'fault', value: 'power supply' });
  await advance(60);
  await clock.settle(rig.restart(1000));
  await advance(60);
  for (const { availabilityPct, outages } of await subjects()) {
    expect(Math.abs(availabilityPct - 50)).toBeLessThan(2);
    expect(outages).toMatchObject([{ category: 'equipment' }]);
  }
});

test("an operator's mute in a booking is an outage, put down to the operator", async () => {
  const { command, advance, subjects } = await booking(60, 60);
  await advance(90);
  await command({ type: 'transmit', chain: 'uplink', on: false });
  await advance(60);
  const muted = { outages: [{ category: 'operator' }] };
  expect(await subjects()).toMatchObject([muted, muted]);
});

test('the hand-over lists the bookings to come', async () => {
  const { ask, from } = await booking(7200, 60);
  expect((await ask('hand-over', { hours: 1 })).booked).toEqual([]);
  expect((await ask('hand-over', { hours: 3 })).booked).toEqual([
    { subject: 'news', time: from, text: expect.stringMatching(/^bird on dish .*The match/) },
  ]);
});

async function startedByHand() {
  const station = await booking(7200, 60);
  await station.command({ type: 'service-start', service: 'news' });
  await station.until(() => station.rig.station.snapshot().services.news.onAir);
  await station.advance(10);
  return station;
}

test('a mute of a service that was started by hand begins planned time', async () => {
  const { command, advance, subjects } = await startedByHand();
  await command({ type: 'transmit', chain: 'uplink', on: false });
  await advance(20);
  await command({ type: 'transmit', chain: 'uplink', on: true });
  await advance(10);
  for (const { outages, upS, downS } of await subjects()) {
    expect([outages, upS > 19, downS < 1]).toEqual([[], true, true]);
  }
});

test('booking a service that is down does not end its outage', async () => {
  const { rig, clock, command, advance, subjects } = await startedByHand();
  for (const device of ['hpa-a', 'hpa-b']) {
    rig.inject({ type: 'signal', device, name: 'fault', value: 'power supply' });
  }
  await advance(10);
  const [from, to] = [6, 60].map((s) => new Date(clock.utcMs() + s * 1000).toISOString());
  expect(await command({ type: 'book', service: 'news', from, to })).toMatchObject({ ok: true });
  await advance(20);
  const whole = { outages: [{ durationS: expect.toSatisfy((lengthS) => lengthS > 29) }] };
  expect(await subjects()).toMatchObject([whole, whole]);
});
