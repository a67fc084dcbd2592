import { describe, expect, it } from 'vitest';
import { expectEdges, saying, teleport } from '../operations/teleport.js';
import { refusal } from '../rf/uplink.js';

const statuses = async (rig) => (await rig.bookings()).map(({ status }) => status);
const onDish = (rig, type, keys) => rig.send(type, { antenna: 'dish', ...keys });

it('is on the air at its start and off at its end, and the dish leaves by its slew', async () => {
  const rig = await teleport();
  const { data } = await rig.book('sport', 100.25, 130.35);
  await rig.to(55);
  expect(rig.antenna().target).toBeNull();
  await rig.to(99);
  expect(rig.service('sport')).toMatchObject({ state: 'ready', wanted: false, booking: data.id });
  await rig.to(110);
  expect(await rig.bookings()).toMatchObject([
    { id: data.id, owner: 'ana', status: 'active', problem: null },
  ]);
  await rig.to(135);
  expectEdges(rig, [100.25, 130.35]);
  expect([await statuses(rig), rig.activeAlarms(), rig.antenna().mode]).toEqual([
    ['completed'],
    [],
    'stow',
  ]);
  const wanted = rig.journal.filter(({ type }) => /service-(wanted|released)/.test(type));
  expect(wanted.map((entry) => entry.data.at)).toEqual([rig.at(100.25), rig.at(130.35)]);
});

it('finds the beacon before its start, and goes from one booking to the next on one target', async () => {
  const mode = { mode: 'step' };
  const rig = await teleport([{ services: { news: mode, weather: mode } }], { equipment: {} });
  await rig.book('news', 60, 70);
  await rig.book('weather', 70, 80);
  await rig.to(75);
  expect(rig.signals('hpa-a').get('attenuationDb')).toBe(20);
  await rig.to(85);
  expectEdges(rig, [60, 70, 70, 80], 0.7);
  expect([await statuses(rig), rig.activeAlarms()]).toEqual([['completed', 'completed'], []]);
});

it('books a fixed antenna', async () => {
  const dish = { rotator: null, stow: null, azimuth: null, elevation: null, fixedOn: 'far' };
  const services = { news: null, weather: null };
  const rig = await teleport([{ antennas: { dish }, devices: { rotor: null }, services }], {
    plant: { antennas: null },
  });
  await rig.book('sport', 10, 15);
  await rig.to(20);
  expectEdges(rig, [10, 15]);
});

it('is extended on the air without a break, up to the next booking', async () => {
  const rig = await teleport();
  const { data } = await rig.book('news', 10, 20);
  await rig.book('weather', 500, 600);
  await rig.to(19.9);
  const extend = (toS) =>
    rig.as('ben', { type: 'extend-booking', booking: data.id, to: rig.at(toS) });
  expect(await extend(501)).toEqual(refusal('refused', saying(/booking dish-2 of weather/)));
  expect((await extend(30)).ok).toBe(true);
  await rig.to(35);
  expectEdges(rig, [10, 30]);
  expect(await extend(90)).toEqual(refusal('refused', saying(/completed/)));
});

it('is cancelled by its owner or an engineer alone, and muted at once', async () => {
  const rig = await teleport();
  const cancel = { type: 'cancel-booking', booking: (await rig.book('news', 5, 60)).data.id };
  await rig.to(10);
  expect(await rig.as('ben', cancel)).toEqual(refusal('forbidden', saying(/by ana/)));
  const remove = { type: 'schedule-remove', antenna: 'dish', target: 'bird', at: rig.at(20) };
  expect((await rig.as('ben', remove)).error.code).toBe('forbidden');
  await rig.as('eva', cancel, { role: 'engineer' });
  await rig.to(15);
  expectEdges(rig, [5, 10]);
  expect([await statuses(rig), rig.activeAlarms()]).toEqual([['cancelled'], []]);
});

it('fails, with an alarm, when someone else stops its service; a mute is not undone', async () => {
  const rig = await teleport();
  await rig.book('news', 5, 20);
  await rig.book('news', 30, 40);
  await rig.book('news', 50, 60);
  await rig.to(10);
  await rig.as('ben', { type: 'service-stop', service: 'news' });
  await rig.to(35);
  await rig.as('ben', { type: 'transmit', chain: 'uplink', on: false });
  await rig.to(65);
  expectEdges(rig, [5, 10, 30, 35]);
  expect((await rig.bookings()).map(({ reason }) => reason)).toEqual([
    'ben stopped it',
    saying(/ben has muted/),
    saying(/ben has muted/),
  ]);
  await rig.restart();
  expect(rig.activeAlarms()).toEqual(['dish.booking-failed']);
  await rig.send('dismiss-bookings', { antenna: 'dish' });
  expect((await rig.book('news', 90, 99)).data.warning).toBeUndefined();
  await rig.to(95);
  expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([true, []]);
});

it('is a later word than a mute before it, but not than one after it', async () => {
  const rig = await teleport();
  await rig.send('service-start', { service: 'news' });
  await rig.to(2);
  await rig.transmit(false);
  await rig.book('news', 10, 15);
  await rig.book('news', 25, 30);
  await rig.restart();
  await rig.to(18);
  await rig.transmit(false);
  await rig.to(21);
  expect(rig.station.alarms.list()[0].message).toMatch(/reset the chain to hand it back/);
  await rig.to(32);
  expectEdges({ edgesS: rig.edgesS.slice(2) }, [10, 15]);
});

it('is not keyed by the reset of an emergency stop', async () => {
  const rig = await teleport([{ schedule: { dish: { yieldS: 1 } } }]);
  await rig.book('news', 5, 30);
  await rig.send('emergency-stop');
  await rig.to(8);
  await onDish(rig, 'reset');
  await rig.to(35);
  expect([rig.edgesS, await statuses(rig)]).toEqual([[], ['failed']]);
});

it('takes over its service from someone who started it early, and ends it', async () => {
  const rig = await teleport();
  await rig.book('news', 20, 30);
  await rig.book('sport', 80, 90);
  await rig.send('service-start', { service: 'news' });
  await rig.to(25);
  expect(await rig.send('service-start', { service: 'sport' })).toEqual(
    refusal('refused', saying(/taken by booking dish-1/)),
  );
  await rig.to(95);
  expectEdges(rig, [0, 30, 80, 90], 0.6);
  expect([await statuses(rig), rig.activeAlarms()]).toEqual([['completed', 'completed'], []]);
});

describe('across a crash', () => {
  it('a carrier that is still there stays until its end, and no longer', async () => {
    const rig = await teleport();
    await rig.book('news', 5, 30);
    await rig.to(10);
    rig.crash(3);
    await rig.to(35);
    expectEdges(rig, [5, 30]);
    expect([await statuses(rig), rig.activeAlarms()]).toEqual([['completed'], []]);
  });

  it('one that is gone is not keyed, and the next booking starts as usual', async () => {
    const rig = await teleport([], { equipment: {} });
    await rig.book('news', 5, 40);
    await rig.book('news', 50, 60);
    await rig.to(10);
    rig.crash(5);
    await rig.to(39);
    expect([rig.edgesS.length, rig.antenna().target]).toEqual([2, 'bird']);
    expect(rig.activeAlarms()).toContain('uplink.carrier-lost');
    await rig.to(65);
    expectEdges({ edgesS: rig.edgesS.slice(2) }, [50, 60], 0.3);
    expect(await statuses(rig)).toEqual(['failed', 'completed']);
  });

  it('a start that was missed raises carrier-lost; an operator can key it, and it still ends', async () => {
    const rig = await teleport();
    await rig.book('news', 5, 40);
    rig.crash(10);
    await rig.to(20);
    expect(rig.edgesS).toEqual([]);
    expect(rig.activeAlarms()).toContain('uplink.carrier-lost');
    await rig.send('service-start', { service: 'news' });
    await rig.to(45);
    expectEdges(rig, [20, 40], 0.6);
    expect([await statuses(rig), rig.activeAlarms(), rig.antenna().mode]).toEqual([
      ['completed'],
      [],
      'stow',
    ]);
  });

  it('a carrier that has outlived its end is muted at once, and its booking has failed', async () => {
    const rig = await teleport();
    await rig.book('news', 5, 15);
    await rig.to(10);
    rig.crash(10);
    await rig.to(25);
    expectEdges(rig, [5, 20], 0.2, 0.5);
    expect(await rig.bookings()).toMatchObject([
      { status: 'failed', reason: saying(/down at its end/) },
    ]);
  });

  it('the dish does not go back to it under a carrier that an operator had put elsewhere', async () => {
    const rig = await teleport();
    await rig.book('news', 2, 60);
    await rig.to(5);
    await onDish(rig, 'point', { azDeg: 170, elDeg: 34 });
    await rig.to(10);
    await rig.transmit();
    await rig.to(14);
    rig.crash(1);
    await rig.to(25);
    expect([rig.rf.radiating, rig.truth().beam().azDeg]).toEqual([true, expect.closeTo(170, 0)]);
  });

  it('a restart just before its start costs nothing', async () => {
    const rig = await teleport();
    await rig.book('news', 20, 30);
    await rig.to(14);
    rig.crash(2);
    await rig.to(35);
    expectEdges(rig, [20, 30]);
  });

  it('a file that cannot be read raises an alarm', async () => {
    const rig = await teleport();
    await rig.book('news', 20, 30);
    rig.store.damage('schedule.dish');
    await rig.restart();
    expect(rig.station.alarms.list()).toMatchObject([
      { id: 'dish.booking-failed', message: saying(/could not be read/) },
    ]);
  });
});

it.each([
  [200, false],
  [400, true],
])('a shutdown %i s before its end leaves a held carrier on: %s', async (leftS, stays) => {
  const rig = await teleport([{ chains: { uplink: { holdCarrierOnShutdown: true } } }]);
  await rig.book('news', 2, 5 + leftS);
  await rig.to(5);
  await rig.restart(3);
  await rig.advance(3);
  expect([rig.rf.radiating, rig.activeAlarms().includes('uplink.carrier-lost')]).toEqual([
    stays,
    !stays,
  ]);
});

describe('services on one target and different chains', () => {
  const SECOND = {
    devices: { 'hpa-c': { driver: 'comtech', baud: 38_400 } },
    chains: { second: { antenna: 'dish', amplifier: 'hpa-c' } },
    services: { radio: { antenna: 'dish', target: 'bird', carriers: { second: {} } } },
  };
  const watchSecond = (rig) => {
    const truth = rig.bench.rf.chains.get('second');
    const changes = [];
    truth.changed.add(
      () => truth.radiating !== (changes.at(-1) ?? false) && changes.push(truth.radiating),
    );
    return changes;
  };

  it('are booked side by side, and each keeps its own times through a crash', async () => {
    const rig = await teleport([SECOND]);
    const second = watchSecond(rig);
    await rig.book('radio', 5, 25);
    expect((await rig.book('news', 10, 30)).data.warning).toBeUndefined();
    expect(await rig.book('sport', 6, 8)).toEqual(refusal('refused', saying(/^dish is taken/)));
    await rig.to(15);
    rig.crash(1);
    await rig.to(26);
    expect(second).toEqual([true, false]);
    await rig.to(32);
    expectEdges(rig, [10, 30]);
    expect([await statuses(rig), rig.activeAlarms(), rig.antenna().mode]).toEqual([
      ['completed', 'completed'],
      [],
      'stow',
    ]);
  });

  it('come and go beside one that was started by hand, which has no break', async () => {
    const rig = await teleport([SECOND]);
    const second = watchSecond(rig);
    await rig.send('service-start', { service: 'radio' });
    expect((await rig.book('news', 5, 10)).data.warning).toBeUndefined();
    await rig.to(15);
    expectEdges(rig, [5, 10]);
    await rig.send('service-start', { service: 'weather' });
    await rig.to(18);
    await rig.send('service-stop', { service: 'weather' });
    await rig.to(22);
    expect([second, rig.edgesS.length, rig.antenna().target, rig.activeAlarms()]).toEqual([
      [true],
      4,
      'bird',
      [],
    ]);
  });
});

it('loses no booking to a clock that is wrong for a while', async () => {
  const rig = await teleport();
  await rig.book('news', 30, 40);
  rig.inject({ type: 'clock-step', byS: 7200 });
  await rig.advance(3);
  rig.inject({ type: 'clock-step', byS: -7200 });
  await rig.advance(45);
  expect([rig.edgesS.length, await statuses(rig)]).toEqual([2, ['completed']]);
});

describe('conflicts', () => {
  it('are refused by name, and nothing of a series is booked', async () => {
    const rig = await teleport();
    await rig.book('news', 86_400 + 100, 86_400 + 200);
    const repeat = { every: 'day', count: 3 };
    expect(await rig.book('weather', 150, 300, { repeat })).toEqual(
      refusal('refused', saying(/uplink is taken by booking dish-1 of news .*by ana/)),
    );
    expect(await rig.book('sport', 86_400 + 204, 86_400 + 300)).toEqual(
      refusal('refused', saying(/needs \d s more to slew/)),
    );
    const span = { from: rig.at(86_400), to: rig.at(87_000) };
    expect((await onDish(rig, 'schedule-add', { target: 'far', priority: 900, ...span })).ok).toBe(
      false,
    );
    const { data } = await rig.book('weather', 200, 300, { repeat });
    expect(data.ids).toEqual(['dish-2', 'dish-3', 'dish-4']);
    await rig.send('cancel-booking', { booking: 'dish-3', series: true });
    expect(await statuses(rig)).toEqual(['scheduled', 'scheduled', 'cancelled', 'cancelled']);
  });

  it('between two added spans are refused, unless one is told to replace the other', async () => {
    const rig = await teleport();
    const add = (target, fromS, toS, keys) =>
      onDish(rig, 'schedule-add', { target, from: rig.at(fromS), to: rig.at(toS), ...keys });
    await add('far', 1000, 2000);
    expect(await add('far', 1500, 2500)).toEqual(refusal('refused', saying(/dish-1/)));
    expect(await add('near', 1500, 2500)).toEqual(refusal('refused', saying(/dish-1/)));
    expect((await add('far', 1000, 2000)).data.id).toBe('dish-1');
    expect((await add('far', 1000, 2200)).data.id).toBe('dish-1');
    expect((await add('near', 1900, 2400, { priority: 200 })).data.warning).toMatch(
      /overlaps booking dish-1/,
    );
    await add('bird', 900, 1100, { replace: true });
    expect(await statuses(rig)).toEqual(['scheduled', 'cancelled', 'scheduled']);
  });

  it('a target that is booked cannot be removed, by a command or from the config', async () => {
    const rig = await teleport();
    await rig.send('add-target', { target: 'mast', azDeg: 100, elDeg: 20 });
    await onDish(rig, 'schedule-add', { target: 'mast', from: rig.at(900), to: rig.at(1000) });
    await onDish(rig, 'schedule-add', { target: 'near', from: rig.at(2000), to: rig.at(3000) });
    expect(await rig.send('remove-target', { target: 'mast' })).toEqual(
      refusal('refused', saying(/booking dish-1/)),
    );
    const { config } = rig.station;
    const { bird, far } = config.targets;
    expect(() => rig.station.reconfigure({ ...config, targets: { bird, far } })).toThrow(
      /booking dish-2/,
    );
  });
});

describe("while an operator's track stands", () => {
  it.each([
    ['book', { service: 'sport' }],
    ['schedule-add', { antenna: 'dish', target: 'far' }],
  ])('%s says so, and alarms before, during and after', async (type, keys) => {
    const rig = await teleport();
    await onDish(rig, 'track', { target: 'bird' });
    const { data } = await rig.send(type, { ...keys, from: rig.at(20), to: rig.at(30) });
    expect(data.warning).toMatch(/tracking by an operator's order/);
    for (const atS of [5, 25]) {
      await rig.to(atS);
      expect(rig.activeAlarms()).toEqual(['dish.booking-at-risk']);
    }
    await rig.to(35);
    expect([rig.activeAlarms(), rig.antenna().target]).toEqual([['dish.booking-failed'], 'bird']);
    expect(await rig.bookings()).toMatchObject([
      { status: 'failed', reason: saying(/operator's order/) },
    ]);
  });
});

it("does not wait after a move that came before it, nor take an operator's carrier", async () => {
  const rig = await teleport();
  await onDish(rig, 'point', { azDeg: 175, elDeg: 34 });
  await rig.book('news', 15, 20);
  await rig.to(40);
  await onDish(rig, 'point', { azDeg: 175, elDeg: 34 });
  await rig.transmit();
  expect((await rig.book('news', 60, 70)).data.warning).toMatch(/operator's carrier/);
  await rig.to(75);
  expect([rig.edgesS.length, await statuses(rig)]).toEqual([3, ['completed', 'failed']]);
});

it('leaves traffic by the real slew for a booking 3° away', async () => {
  const slow = { azimuth: { speedDegS: 0.5 }, elevation: { speedDegS: 0.5 } };
  const rig = await teleport([
    { antennas: { dish: slow }, schedule: { dish: { targets: { bird: {} } } } },
  ]);
  await onDish(rig, 'schedule-add', { target: 'near', from: rig.at(100), to: rig.at(200) });
  await rig.to(5);
  await rig.transmit();
  await rig.to(100);
  expect(rig.edgesS[1]).toBeGreaterThan(85);
  expect(rig.truth().beam().azDeg).toBeCloseTo(183, 0);
});

it('ends a carrier on a span that only points the dish exactly too', async () => {
  const rig = await teleport();
  await onDish(rig, 'schedule-add', { target: 'bird', to: rig.at(10.05) });
  await rig.to(5);
  await rig.transmit();
  await rig.to(12);
  expectEdges(rig, [5, 10.05]);
});

it.each([
  [{ service: 'nws' }, 'not-found'],
  [{ to: '2020-01-01T00:00:00Z' }, 'invalid'],
  [{ to: undefined }, 'invalid'],
  [{ to: '2099-01-01T00:00:00Z' }, 'out-of-range'],
  [{ repeat: { every: 'day' } }, 'invalid'],
  [{ repeat: { every: 'pass', count: 2 } }, 'invalid'],
  [{ repeat: { every: 'hour', count: 401 } }, 'too-large'],
])('refuses to book %j', async (keys, code) => {
  const rig = await teleport();
  expect([(await rig.book('news', 10, 20, keys)).error.code, await rig.bookings()]).toEqual([
    code,
    [],
  ]);
});
