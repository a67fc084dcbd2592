import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { refusal } from '../rf/uplink.js';
import { saying, teleport } from './teleport.js';

const start = (rig, service = 'news') => rig.send('service-start', { service });
const attenuationOf = (rig) => rig.signals('hpa-a').get('attenuationDb');
const RULE = { channel: 'rule' };

async function running(service = 'news', layers = []) {
  const rig = await teleport(layers);
  await start(rig, service);
  await rig.until(() => rig.service(service).onAir, 60);
  return rig;
}

it('takes a service through its steps, and keys it only on its target', async () => {
  const rig = await teleport();
  const states = [];
  rig.station.points.onChange(
    ({ name, value }) => name === 'services.sport.state' && states.push(value),
  );
  expect(await start(rig, 'sport')).toEqual({ ok: true, data: { state: 'starting.pointing' } });
  await rig.advance(2);
  expect(rig.service('sport')).toMatchObject({ reason: 'dish is not yet on far', wanted: false });
  await rig.until(() => rig.rf.radiating, 60);
  expect(rig.truth().beam().azDeg).toBeCloseTo(120, -0.5);
  await rig.advance(1);
  const steps = ['muting', 'ordering', 'tuning', 'pointing', 'keying', 'rising'];
  expect(states).toEqual([...steps.map((step) => `starting.${step}`), 'on']);
  expect([attenuationOf(rig), rig.service('sport').wanted]).toEqual([9, true]);
  expect(await rig.send('service-stop', { service: 'sport' })).toEqual({ ok: true });
  expect([rig.rf.radiating, rig.service('sport').state, rig.antenna().target]).toEqual([
    false,
    'off',
    null,
  ]);
  expect(rig.activeAlarms()).toEqual([]);
});

it('switches from one service to another with one command, and no alarm', async () => {
  const rig = await running();
  await start(rig, 'sport');
  expect([rig.rf.radiating, rig.service().state, rig.service().wanted]).toEqual([
    false,
    'off',
    false,
  ]);
  await rig.until(() => rig.service('sport').onAir, 60);
  expect([attenuationOf(rig), rig.activeAlarms()]).toEqual([9, []]);
});

describe('a step that fails leaves RF off and says why', () => {
  it('a frequency that the chain cannot tune', async () => {
    const rig = await teleport([
      { services: { news: { carriers: { uplink: { frequencyMHz: 6055 } } } } },
    ]);
    expect(await start(rig)).toEqual(refusal('refused', saying(/news has failed: uplink/)));
    await rig.advance(5);
    expect([rig.edgesS, rig.service().state, rig.activeAlarms()]).toEqual([
      [],
      'failed',
      ['news.service-failed'],
    ]);
    expect(rig.journal.find(({ type }) => type === 'service-failed').data.step).toBe('tuning');
    await rig.restart();
    await rig.advance(1);
    expect(rig.activeAlarms()).toEqual(['news.service-failed']);
    await rig.send('service-stop', { service: 'news' });
    expect(rig.activeAlarms()).toEqual([]);
  });

  it('an amplifier with a fault, which is not keyed when that has gone', async () => {
    const rig = await teleport();
    await start(rig, 'sport');
    const mend = rig.signal('hpa-a', 'fault', 'power supply');
    await rig.until(() => rig.service('sport').state === 'failed', 60);
    mend();
    await rig.advance(20);
    expect([rig.edgesS, rig.service('sport').reason]).toEqual([
      [],
      saying(/inhibited by amplifier/),
    ]);
  });

  it('a beacon that is not there', async () => {
    const rig = await teleport([
      { targets: { far: { beacon: { frequencyMHz: 4200, clearSkyDbm: -50 } } } },
    ]);
    await start(rig, 'sport');
    await rig.until(() => rig.service('sport').state === 'failed', 90);
    expect([rig.edgesS, rig.service('sport').reason]).toEqual([[], saying(/in doubt/)]);
  });

  it('a crash on the way', async () => {
    const rig = await teleport();
    await start(rig, 'sport');
    rig.crash(1);
    await rig.advance(40);
    expect([rig.edgesS, rig.service('sport').reason]).toEqual([[], saying(/daemon stopped/)]);
  });
});

it.each([
  ['mute', { type: 'transmit', chain: 'uplink', on: false }],
  ['stop', { type: 'stop', antenna: 'dish' }],
  ['emergency stop', { type: 'emergency-stop' }],
])("does not key after someone's %s during the slew", async (_, command) => {
  const rig = await teleport();
  await start(rig, 'sport');
  await rig.advance(2);
  await rig.as('ben', command);
  await rig.advance(40);
  expect(rig.edgesS).toEqual([]);
});

it("starts over a person's mute or stop only on a person's word", async () => {
  const rig = await running();
  const byProgram = () => rig.as('rain', { type: 'service-start', service: 'news' }, RULE);
  await rig.as('ben', { type: 'transmit', chain: 'uplink', on: false });
  await rig.advance(1);
  expect(rig.service()).toMatchObject({ state: 'interrupted', reason: 'ben has muted uplink' });
  expect(await byProgram()).toEqual(refusal('refused', saying(/ben has muted uplink/)));
  await start(rig);
  await rig.until(() => rig.service().onAir, 10);
  await rig.send('service-stop', { service: 'news' });
  await rig.restart();
  await rig.advance(1);
  expect(await byProgram()).toEqual(refusal('refused', saying(/ana has muted uplink/)));
  expect((await rig.as('rain', { type: 'transmit', chain: 'uplink', on: true }, RULE)).ok).toBe(
    false,
  );
  await rig.reset();
  expect((await byProgram()).ok).toBe(true);
});

it("alarms when a rule switches away from a person's service, and says who muted it", async () => {
  const rig = await running();
  await rig.as('rule:rain', { type: 'service-start', service: 'sport' }, RULE);
  const mutes = rig.journal.filter(({ data }) => data?.command?.on === false);
  expect(mutes.slice(1).map(({ data }) => data.source.name)).not.toContain('ana');
  expect(rig.activeAlarms()).toContain('uplink.carrier-lost');
});

it('obeys the holder of the antenna alone, but anyone may stop it', async () => {
  const rig = await teleport();
  await rig.send('take-control', { antenna: 'dish' });
  expect((await rig.as('ben', { type: 'service-start', service: 'news' })).ok).toBe(false);
  await start(rig);
  await rig.until(() => rig.service().onAir, 10);
  expect(await rig.as('ben', { type: 'service-stop', service: 'news' })).toEqual({ ok: true });
  expect(rig.rf.radiating).toBe(false);
});

it('keeps its carrier through a crash, and keys nothing after a shutdown', async () => {
  const rig = await running();
  rig.crash(2);
  await rig.advance(10);
  expect([rig.edgesS.length, rig.service().state]).toEqual([1, 'on']);
  await rig.restart();
  await rig.advance(20);
  expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([false, ['uplink.carrier-lost']]);
  expect(rig.service()).toMatchObject({ state: 'interrupted', wanted: true });
});

it('saves the present state, which then starts without a break, and outlives a restart', async () => {
  const rig = await teleport();
  const save = (keys) => rig.send('service-save', { service: 'own', antenna: 'dish', ...keys });
  expect(await save()).toEqual(refusal('refused', saying(/tracks no target/)));
  await rig.send('track', { antenna: 'dish', target: 'near' });
  await rig.send('set', { device: 'hpa-a', point: 'attenuationDb', value: 7 });
  await rig.transmit();
  await rig.advance(8);
  const { data } = await save({ name: 'Türksat <4A>' });
  expect(data).toMatchObject({ target: 'near', carriers: { uplink: { attenuationDb: 7 } } });
  await start(rig, 'own');
  await rig.advance(2);
  expect([rig.edgesS.length, rig.service('own').state]).toEqual([1, 'on']);

  await rig.send('set', { device: 'hpa-a', point: 'attenuationDb', value: 8 });
  await rig.advance(2);
  expect(await save()).toEqual(refusal('refused', saying(/already a service own/)));
  expect(await save({ service: 'news' })).toEqual(refusal('refused', saying(/in the config/)));
  expect((await save({ replace: true })).ok).toBe(true);
  expect(await rig.send('service-remove', { service: 'own' })).toEqual(
    refusal('refused', saying(/running/)),
  );
  await rig.send('service-stop', { service: 'own' });
  await rig.restart();
  expect((await rig.query('services')).at(-1)).toMatchObject({
    name: 'Türksat <4A>',
    saved: true,
    carriers: { uplink: { attenuationDb: 8 } },
  });
  await rig.send('service-remove', { service: 'own' });
  expect(rig.service('own')).toBeUndefined();
});

it.each([
  [{ antenna: 'dsh' }, /services.news.antenna: .*dish/],
  [{ target: 'brid' }, /services.news.target: .*bird/],
  [{ carriers: { uplink: { attenuationDb: 44 } } }, /carriers.uplink.attenuationDb: .*44/],
  [{ carriers: { up: {} } }, /services.news.carriers.up: there is no chain/],
  [{ carriers: { uplink: { eirpDbw: 50 } } }, /not both/],
])('refuses the config %j', async (news, words) => {
  await expect(teleport([{ services: { news } }])).rejects.toThrow(words);
});

it('takes on edited settings, but keeps a service that is running or booked', async () => {
  const rig = await running();
  const { config } = rig.station;
  const { news, sport, weather } = config.services;
  const edit = (services) => () => rig.station.reconfigure({ ...config, services });
  await rig.book('sport', 5000, 6000);
  expect(edit({ sport, weather })).toThrow(/services.news: news is running/);
  expect(edit({ news, weather })).toThrow(/sport is needed for booking dish-1/);
  edit({ news: { ...news, name: 'News' }, sport })();
  await rig.advance(1);
  expect([rig.service().name, rig.service().state, rig.service('weather')]).toEqual([
    'News',
    'on',
    undefined,
  ]);
});

it('opens what version 1 stored of services, line-ups and uploads', async () => {
  const rig = await teleport();
  const path = new URL('../fixtures/stored/services-version-1.json', import.meta.url);
  for (const [key, value] of Object.entries(JSON.parse(readFileSync(path, 'utf8'))))
    await rig.store.write(key, value);
  await rig.restart();
  expect(await rig.query('services')).toMatchObject([
    { id: 'news', carriers: { uplink: { attenuationDb: 11 } } },
    { id: 'sport' },
    { id: 'weather' },
    { id: 'own', target: 'sent', saved: true },
  ]);
  expect(rig.service('sport')).toMatchObject({ state: 'failed', reason: 'why' });
});
