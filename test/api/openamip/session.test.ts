import { describe, expect, it } from 'vitest';
import { parseModemLine } from '../../../src/api/openamip/messages.js';
import { ModemSession } from '../../../src/api/openamip/session.js';
import { Random } from '../../../src/core/random.js';
import { MINIMAL, uplinkRig } from '../../rf/uplink.js';

async function modem(layers, keys = {}) {
  return connect(await uplinkRig(layers, { mode: 'manual' }), keys);
}

function connect(rig, keys) {
  const heard = [];
  const config = { mode: 'program', unmute: false, ...keys };
  const client = { send: (line) => heard.push(line.trim()) };
  const session = new ModemSession(rig.station, rig.station.antennas.get('dish'), config, client);
  const say = async (...lines) => {
    for (const line of lines) await rig.clock.settle(Promise.resolve(session.onLine(line)));
  };
  const told = (line, limitS = 30) => rig.until(() => heard.at(-1) === line, limitS);
  return { rig, heard, session, say, told };
}

const NO_CHAIN = { chains: null };

describe('OpenAMIP', () => {
  it.each([
    ['with a chain', [MINIMAL]],
    ['with none', [MINIMAL, NO_CHAIN]],
  ])('lets a modem transmit only while on its satellite, %s', async (_, layers) => {
    const { rig, heard, say, told } = await modem(layers);
    await say('S -15.0 0.0 0.0', 'P H V', 'H 1451.815 1.905', 'L 1 1', 'F');
    expect(heard).toEqual(['s 1 0']);
    await told('s 1 1');
    expect(rig.antenna()).toMatchObject({
      target: 'openamip-15_00w',
      azDeg: expect.closeTo(224.3, 0),
    });
    rig.inject({ type: 'runaway', axis: 'elevation', rateDegS: 3, durationS: 1 });
    await told('s 1 0', 1);
  });

  it('takes permission back as soon as another satellite is named, and tidies its targets', async () => {
    const { rig, heard, say, told } = await modem([
      MINIMAL,
      { targets: { astra: { geoLongitudeDeg: 19.2 } } },
    ]);
    await say('S 10', 'F');
    await told('s 1 1');
    await say('S 19.2');
    expect(heard.at(-1)).toBe('s 1 0');
    await say('F');
    expect([rig.antenna().target, rig.station.targets.has('openamip-10_00e')]).toEqual([
      'astra',
      false,
    ]);
  });

  it('says that it is not functional when it cannot obey', async () => {
    const { rig, heard, say } = await modem([MINIMAL]);
    await say('F', 'S 19,2', 'F');
    await rig.command({ type: 'take-control', antenna: 'dish' });
    await say('S 19.2', 'F');
    expect([heard, rig.antenna().target]).toEqual([['s 0 0', 's 0 0', 's 0 0'], null]);
  });

  it('unmutes once if told to, and mutes when the modem goes', async () => {
    const { rig, say, session } = await modem([MINIMAL], { unmute: true });
    await say('S 19.2', 'F');
    await rig.until(() => rig.rf.radiating, 30);
    await rig.transmit(false);
    await say('F');
    await rig.advance(5);
    expect(rig.rf.radiating).toBe(false);
    await rig.transmit();
    session.onClose();
    await rig.until(() => !rig.rf.radiating, 0.2);
  });

  it.each([
    ['a transmit test', ['N'], ['F']],
    ['another kind of orbit', ['G 1 2 3', 'F'], ['S 19.2', 'F']],
    ['the other polarisation', ['P V H', 'F'], ['P H V']],
    ['a polarisation that cannot be read', ['P H X', 'F'], ['P h v']],
    ['a skew that the feed is not set for', ['S 19.2 0 7.5', 'F'], ['S 19.2 0 180', 'F']],
    ['an inclined orbit with no beacon to follow', ['S 19.2 5 0', 'F'], ['S 19.2 0.05 0', 'F']],
    ['a satellite that cannot be read', ['S 19.2 x', 'F'], ['S 19.2', 'F']],
  ])('withdraws permission and the carrier for %s', async (_, asks, mends) => {
    const { rig, heard, say, told } = await modem([MINIMAL], { unmute: true });
    await say('S 19.2', 'P H V', 'F');
    await rig.until(() => rig.rf.radiating, 30);
    heard.length = 0;
    await say(...asks);
    await rig.until(() => !rig.rf.radiating, 0.3);
    await rig.advance(5);
    expect(heard[0]).toMatch(/^[sg] . 0/);
    expect([heard.includes('s 1 1'), rig.rf.radiating]).toEqual([false, false]);
    await say(...mends);
    await told('s 1 1');
    await rig.until(() => rig.rf.radiating, 2);
  });

  it('holds a modem to the feed in the config, and logs why', async () => {
    const keys = { polarisation: 'horizontal', skewDeg: 7.5 };
    const { rig, heard, say, told } = await modem([MINIMAL], keys);
    await say('S 19.2 0 7.5', 'P H V', 'F');
    await rig.advance(30);
    expect(heard).toEqual(['s 1 0']);
    expect(rig.journal.filter(({ type }) => type === 'modem-refused')).toMatchObject([
      { message: expect.stringContaining('asks to send vertical') },
    ]);
    await say('P V H');
    await told('s 1 1');
  });

  it('holds a modem to the polarisation of its chain', async () => {
    const horizontal = { chains: { uplink: { polarisation: 'horizontal' } } };
    const { rig, heard, say } = await modem([MINIMAL, horizontal]);
    await say('S 19.2', 'P H V', 'F');
    await rig.advance(30);
    expect(heard).toEqual(['s 1 0']);
  });

  it('keeps the carrier off while the modem says that it may not transmit', async () => {
    const { rig, say, told } = await modem([MINIMAL], { unmute: true });
    await say('S 19.2', 'L 0 0', 'F');
    await told('s 1 1');
    await rig.advance(2);
    expect(rig.rf.radiating).toBe(false);
    await say('L 1 1');
    await rig.until(() => rig.rf.radiating, 2);
    await say('L 1 0');
    await rig.until(() => !rig.rf.radiating, 0.3);
  });

  it("never undoes a person's mute, whatever the modem says and however often it connects", async () => {
    const { rig, say, session } = await modem([MINIMAL], { unmute: true });
    await say('S 19.2', 'F');
    await rig.until(() => rig.rf.radiating, 30);
    await rig.transmit(false);
    await rig.advance(1);
    const { radiatedS } = rig.rf;
    for (const lines of [
      ['L 1 0', 'L 1 1'],
      ['N', 'F'],
      ['S 13', 'F'],
      ['S 19.2', 'F'],
    ]) {
      await say(...lines);
      await rig.advance(20);
    }
    session.onClose();
    const again = connect(rig, { unmute: true });
    await again.say('S 19.2', 'F');
    await again.told('s 1 1');
    await rig.advance(5);
    expect(rig.rf.radiatedS).toBe(radiatedS);
  });

  it('leaves alone the carrier of an operator who has taken the antenna elsewhere', async () => {
    const { rig, say } = await modem([MINIMAL], { unmute: true });
    await say('S 19.2', 'F');
    await rig.until(() => rig.rf.radiating, 30);
    await rig.command({ type: 'point', antenna: 'dish', azDeg: 180, elDeg: 35 });
    await rig.transmit();
    await rig.until(() => rig.rf.radiating, 30);
    await say('L 0 0');
    await rig.advance(2);
    expect(rig.rf.radiating).toBe(true);
  });

  it.each([
    ['with a chain', [MINIMAL]],
    ['with none', [MINIMAL, NO_CHAIN]],
  ])('gives no permission once the pointing is in doubt, %s', async (_, layers) => {
    const { rig, heard, say, told } = await modem(layers);
    await say('S 19.2', 'F');
    await told('s 1 1');
    rig.inject({ type: 'slip', axis: 'azimuth', byDeg: 5 });
    await rig.until(() => heard.at(-1) !== 's 1 1', 0.5);
    heard.length = 0;
    await rig.advance(30);
    await say('F');
    await rig.advance(10);
    expect(heard).not.toContain('s 1 1');
  });

  it('repeats status and position as asked', async () => {
    const { rig, heard, say } = await modem([MINIMAL]);
    await say('A 2', 'W 0 # once');
    await rig.advance(4.5);
    expect(heard).toEqual(['s 1 0', 'w 1 48.730000 21.250000 0', 's 1 0', 's 1 0']);
  });

  it('makes nothing but finite numbers of noise', () => {
    const random = new Random(1);
    const letters = 'SFAWPLNG  -+.#019e\t\x00\xff';
    for (let count = 0; count < 20_000; count++) {
      const line = Array.from(
        { length: count % 9 },
        () => letters[Math.floor(random.next() * letters.length)],
      );
      const { satellite, periodS } = parseModemLine(line.join('')) ?? {};
      expect(Math.abs(satellite?.longitudeDeg ?? 0) <= 180 && (periodS ?? 0) >= 0).toBe(true);
    }
  });
});
