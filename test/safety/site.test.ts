import { describe, expect, it } from 'vitest';
import { MINIMAL, onAir, refusal, uplinkRig } from '../rf/uplink.js';

const saying = (words) => expect.stringMatching(words);
const point = { type: 'point', antenna: 'dish', azDeg: 150, elDeg: 30 };
const reset = { type: 'reset', antenna: 'dish' };
const dish = (keys, devices = {}) => ({ devices, antennas: { dish: keys } });

describe('the emergency stop', () => {
  it('mutes, drops the order, and latches through a restart until reset', async () => {
    const rig = await onAir([MINIMAL]);
    await rig.command({ type: 'emergency-stop' });
    await rig.until(() => !rig.rf.radiating, 0.1);
    await rig.restart();
    await rig.advance(2);
    expect(await rig.command(point)).toEqual(refusal('refused', saying(/emergency stop/)));
    expect(await rig.transmit()).toEqual(refusal('refused', saying(/emergency-stop/)));
    await rig.command(reset);
    await rig.advance(2);
    expect([rig.antenna().target, rig.rf.radiating, rig.activeAlarms()]).toEqual([null, false, []]);
  });

  it('halts a slew from its button, and is not reset while that is pressed', async () => {
    const rig = await uplinkRig();
    await rig.command(point);
    await rig.advance(1);
    const release = rig.signal('io', 'input3', false);
    await rig.advance(10);
    expect(rig.truth().beam().azDeg).toBeGreaterThan(170);
    expect(await rig.command(reset)).toEqual(refusal('refused', saying(/still pressed/)));
    release();
    await rig.advance(1);
    expect((await rig.command(point)).ok).toBe(false);
    expect(await rig.reset()).toEqual({ ok: true });
    expect((await rig.command(point)).ok).toBe(true);
  });

  it('holds the antenna for as long as its input cannot be read, and then resumes', async () => {
    const rig = await onAir();
    const mend = rig.cut('io');
    await rig.advance(5);
    expect(await rig.command(point)).toEqual(refusal('refused', saying(/cannot be read/)));
    expect([rig.rf.radiating, rig.activeAlarms()]).toEqual([
      false,
      ['io.offline', 'uplink.carrier-lost'],
    ]);
    mend();
    await rig.advance(5);
    expect([rig.antenna().target, rig.antenna().phase, rig.rf.radiating]).toEqual([
      'bird',
      'tracking',
      false,
    ]);
    expect((await rig.command(point)).ok).toBe(true);
  });

  it('takes a stored state that it cannot read for a stop', async () => {
    const rig = await uplinkRig([MINIMAL]);
    await rig.store.write('emergency-stop', { version: 9 });
    await rig.restart();
    expect(rig.activeAlarms()).toEqual(['station.emergency-stop']);
  });
});

describe('wind stow', () => {
  const windy = dish(
    { windStow: { input: 'wind.windSpeedMS', resumeAfterS: 20 } },
    { wind: { driver: 'sen0483' } },
  );
  const blow = async (rig, speedMS, forS) => {
    rig.signals('wind').set('windSpeedMS', speedMS);
    await rig.advance(forS);
  };

  it('passes over a gust, and holds between its two speeds, through a restart too', async () => {
    const rig = await onAir([MINIMAL, windy]);
    await blow(rig, 25, 1.5);
    await blow(rig, 5, 5);
    expect(rig.rf.radiating).toBe(true);
    await blow(rig, 25, 6);
    await blow(rig, 17, 30);
    await rig.restart();
    await rig.advance(30);
    expect([rig.antenna().phase, rig.rf.radiating]).toEqual(['stowed', false]);
    expect(await rig.command(point)).toEqual(refusal('refused', saying(/wind/)));
    await blow(rig, 10, 35);
    expect([rig.antenna().phase, rig.rf.radiating]).toEqual(['tracking', false]);
  });

  it('stows when the anemometer stays silent', async () => {
    const rig = await uplinkRig([MINIMAL, windy]);
    rig.cut('wind');
    await rig.until(() => rig.antenna().phase === 'stowed', 60);
  });

  it.each(['emergency-stop', 'lock-out'])('yields to %s', async (type) => {
    const rig = await uplinkRig([MINIMAL, windy]);
    await rig.command({ type, antenna: 'dish' });
    await blow(rig, 30, 20);
    expect(rig.truth().beam().elDeg).toBeCloseTo(34, 0);
  });
});

describe('the site', () => {
  it('raises one alarm for each of door, mains, backup and room', async () => {
    const site = {
      ...{ doorOpen: 'io.input5', mainsFailed: 'not io.input6', backupFailed: 'io.input7' },
      roomTemperature: { input: 'room.temperatureC' },
    };
    const rig = await uplinkRig([{ devices: { room: { driver: 'room-thermometer' } }, site }]);
    for (const [device, name, value, alarm] of [
      ['io', 'input5', true, 'door-open'],
      ['io', 'input6', false, 'mains-failed'],
      ['io', 'input7', true, 'backup-failed'],
      ['room', 'temperatureC', 36, 'room-temperature'],
    ]) {
      const mend = rig.signal(device, name, value);
      await rig.advance(16);
      expect(rig.activeAlarms()).toEqual([`station.${alarm}`]);
      mend();
    }
  });

  it('de-ices while it is cold and wet, runs on, and obeys a command', async () => {
    const deIcing = {
      heater: 'io.relay8',
      temperature: 'air.temperatureC',
      precipitation: 'io.input8',
      runOnS: 10,
    };
    const rig = await uplinkRig([dish({ deIcing }, { air: { driver: 'room-thermometer' } })]);
    const heating = () => rig.signals('io').get('relay8');
    rig.signal('air', 'temperatureC', -2);
    await rig.advance(20);
    expect(heating()).toBe(false);
    const dry = rig.signal('io', 'input8', true);
    await rig.until(heating, 12);
    dry();
    expect(await rig.until(() => !heating(), 12)).toBeGreaterThan(9);
    await rig.command({ type: 'de-ice', antenna: 'dish', mode: 'on' });
    await rig.until(heating, 1);
  });
});

describe('the downlink', () => {
  const lnb = {
    type: 'universal',
    power: 'lnb.powered',
    select18V: 'lnb.voltage18',
    tone: 'lnb.tone',
    current: 'lnb.currentMa',
  };
  const fitted = dish(
    { lnb },
    { lnb: { driver: 'lnb-supply' }, beacon: { driver: 'modbus-receiver' } },
  );
  const beacon = (frequencyMHz) => ({
    targets: { bird: { beacon: { frequencyMHz, polarisation: 'horizontal' } } },
  });
  const supply = (rig) =>
    ['powered', 'voltage18', 'tone'].map((name) => rig.signals('lnb').get(name));

  it("is tuned to a target's beacon by track, and by command", async () => {
    const rig = await uplinkRig([MINIMAL, fitted, beacon(12501)]);
    await rig.advance(3);
    expect(supply(rig)).toEqual([true, true, true]);
    expect(rig.antenna().downlink).toMatchObject({ loMHz: 10600, ifMHz: 1901, inverted: false });
    expect(rig.signals('beacon').get('frequencyMHz')).toBe(1901);
    await rig.command({
      type: 'tune-downlink',
      antenna: 'dish',
      frequencyMHz: 11200,
      polarisation: 'vertical',
    });
    await rig.advance(1);
    expect([supply(rig), rig.signals('beacon').get('frequencyMHz')]).toEqual([
      [true, false, false],
      1450,
    ]);
    expect(rig.activeAlarms()).toEqual([]);
  });

  it('says so when a beacon is outside its bands', async () => {
    const rig = await uplinkRig([MINIMAL, fitted, beacon(4199)]);
    expect(rig.station.warnings).toContainEqual(
      saying(/cannot receive the beacon of bird: 4199 MHz is outside/),
    );
    expect(rig.activeAlarms()).toEqual(['dish.not-tuned']);
  });
});
