import { expect, it } from 'vitest';
import { refusal, withChain } from '../rf/uplink.js';
import { saying, teleport } from './teleport.js';

const FITTED = {
  devices: {
    rotor: { driver: 'modbus-servo', baud: 38_400, polarisation: true },
    modem: { driver: 'comtech-modem', model: 'cdm-625' },
  },
  antennas: { dish: { polarisation: { minDeg: -100, maxDeg: 100 } } },
  ...withChain({ modem: 'modem', polarisation: 'vertical' }),
  services: { news: { carriers: { uplink: { attenuationDb: 8 } } } },
};
const step = (rig, name, keys = {}) => rig.send(`line-up-${name}`, { service: 'news', ...keys });
const plant = (rig) => ({
  rf: rig.rf.radiating,
  cw: rig.signals('modem').get('cw'),
  attenuationDb: rig.signals('hpa-a').get('attenuationDb'),
});

async function begun(layers = [FITTED], keys = {}) {
  const rig = await teleport(layers);
  await rig.advance(2);
  expect((await step(rig, 'start', keys)).data).toMatchObject({ step: 'raising', offsetDb: -10 });
  await rig.until(() => rig.service().lineUp.step !== 'raising', 30);
  return rig;
}

it("goes from low CW to modulation on the operator's word, and the service keeps the result", async () => {
  const rig = await begun();
  expect([plant(rig), rig.service().wanted]).toEqual([
    { rf: true, cw: true, attenuationDb: 18 },
    false,
  ]);
  for (const [byDeg, isolationDb] of [
    [0, 24],
    [1, 33],
    [1, 27],
  ]) {
    await step(rig, 'feed', { byDeg });
    await rig.advance(2);
    await step(rig, 'report', { isolationDb });
  }
  expect((await step(rig, 'feed', { byDeg: -1 })).data.bestTrimDeg).toBe(1);
  await step(rig, 'next');
  expect(await step(rig, 'feed', { byDeg: 1 })).toEqual(
    refusal('refused', saying(/at the step power/)),
  );
  expect((await step(rig, 'power', { byDb: 4 })).error.code).toBe('invalid');
  for (const byDb of [3, 3, 3]) await step(rig, 'power', { byDb });
  await step(rig, 'next');
  expect(plant(rig)).toEqual({ rf: true, cw: false, attenuationDb: 9 });
  const result = { level: { attenuationDb: 9 }, feedTrimDeg: 1, isolationDb: 33, by: 'ana' };
  expect((await step(rig, 'next')).data).toMatchObject(result);
  expect([rig.edgesS.length, rig.service().lineUp, rig.activeAlarms()]).toEqual([2, null, []]);

  await rig.send('set-carrier', { chain: 'uplink', attenuationDb: 15 });
  await rig.send('follow-skew', { antenna: 'dish', trimDeg: -3 });
  await rig.restart();
  await rig.advance(2);
  await rig.send('service-start', { service: 'news' });
  await rig.until(() => rig.service().onAir, 30);
  expect([plant(rig).attenuationDb, rig.antenna().feed.trimDeg]).toEqual([9, 1]);

  const { config } = rig.station;
  const news = { ...config.services.news, carriers: { uplink: { attenuationDb: 12 } } };
  rig.station.reconfigure({ ...config, services: { ...config.services, news } });
  expect((await rig.query('services'))[0]).toMatchObject({ carriers: news.carriers, lineUps: [] });
});

it('finds the best trim by a reading', async () => {
  const rig = await begun([FITTED], { reading: 'devices.modem.rxLevelDbm' });
  for (const [byDeg, levelDbm] of [
    [0, -50],
    [1, -62],
    [1, -55],
  ]) {
    await step(rig, 'feed', { byDeg });
    rig.signal('modem', 'rxLevelDbm', levelDbm);
    await rig.advance(5);
  }
  expect(rig.service().lineUp).toMatchObject({
    bestTrimDeg: 1,
    trials: [{}, { reading: -62 }, { reading: -55 }],
  });
});

it('needs CW by hand with no modem, skips a feed that does not turn, and can stay on', async () => {
  const plain = [{ services: FITTED.services }];
  expect(await step(await teleport(plain), 'start')).toEqual(
    refusal('unsupported', saying(/manualCw/)),
  );
  const rig = await begun(plain, { manualCw: true });
  expect(rig.service().lineUp.step).toBe('power');
  await step(rig, 'next');
  await step(rig, 'next', { stayOn: true });
  await rig.advance(2);
  expect([rig.edgesS.length, rig.service().wanted]).toEqual([1, true]);
  expect(await step(rig, 'start', { manualCw: true })).toEqual(
    refusal('refused', saying(/takes no traffic off/)),
  );
});

it.each([
  ['a stop', (rig) => rig.send('service-stop', { service: 'news' }), []],
  ['a mute', (rig) => rig.transmit(false), ['news.service-failed']],
  ['a crash', (rig) => rig.crash(1), ['news.service-failed']],
])(
  'after %s RF is off, nothing is stored, and the modem and the trim are as they were',
  async (_, upset, alarms) => {
    const rig = await begun();
    await step(rig, 'feed', { byDeg: 2 });
    await upset(rig);
    await rig.advance(10);
    expect([plant(rig), rig.activeAlarms()]).toMatchObject([
      { rf: false, cw: false, attenuationDb: 8 },
      alarms,
    ]);
    expect((await rig.query('services'))[0].lineUps).toEqual([]);
    await rig.send('track', { antenna: 'dish', target: 'bird' });
    await rig.advance(1);
    expect(rig.antenna().feed.trimDeg).toBe(0);
  },
);

it('mutes a carrier that nobody attends', async () => {
  const rig = await begun(
    [
      {
        services: FITTED.services,
        devices: { beacon: null },
        antennas: { dish: { receiver: null } },
      },
    ],
    { manualCw: true },
  );
  await rig.advance(890);
  expect(rig.rf.radiating).toBe(true);
  await rig.advance(15);
  expect([rig.rf.radiating, rig.service().reason]).toEqual([false, saying(/nobody attended/)]);
});
