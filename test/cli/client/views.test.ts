import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderFleet, stationsOf } from '../../../src/cli/client/fleet.js';
import { renderSnapshot } from '../../../src/cli/client/render.js';
import { parsePairs, parseValue } from '../../../src/cli/client/words.js';

test('a value that is not known shows as a dash, and no text can drive the terminal', () => {
  const text = renderSnapshot({
    station: { id: 'a', time: '2027-01-01T10:20:30.400Z' },
    antennas: {
      dish: {
        mode: 'step',
        phase: 'coasting',
        target: 'astra',
        azDeg: 0,
        elDeg: null,
        levelDbm: null,
        locked: false,
      },
    },
    devices: { rotor: { online: false } },
    chains: { up: { transmitting: null, inhibits: ['pointing', 'beacon'] } },
    alarms: [
      { id: 'x.y', severity: 'major', active: true, acknowledged: true, message: 'a\x1b[2J\nb' },
    ],
  });
  expect(text).toContain('2027-01-01 10:20:30 UTC');
  expect(text).toMatch(/^dish +step +coasting +astra +0\.000 +- +- +no$/m);
  expect(text).toMatch(/^up +- +pointing, beacon$/m);
  expect(text).toMatch(/^x\.y +major +active, acknowledged +a \[2J b$/m);
});

test('the status lists the hooks', () => {
  const hooks = {
    record: { running: true, lastEnded: null, lastResult: null },
    pack: { running: false, lastEnded: '2027-01-01T09:00:01.000Z', lastResult: 'no such file' },
  };
  const station = { id: 'a', time: '2027-01-01T10:20:30.400Z', hooks };
  const text = renderSnapshot({ station, antennas: {}, devices: {}, chains: {}, alarms: [] });
  expect(text).toMatch(/^record +yes +- +-$/m);
  expect(text).toMatch(/^pack +no +2027-01-01 09:00:01 UTC +no such file$/m);
});

test('the fleet shows no old state for a station that is offline', () => {
  const antenna = JSON.stringify({
    phase: 'tracking',
    target: 'astra',
    time: '2027-01-01T00:00:00.000Z',
  });
  const messages = new Map([
    ['boresight/b/status', 'offline'],
    ['boresight/b/antenna/dish', antenna],
    ['boresight/a/status', 'online'],
    ['boresight/a/antenna/dish', antenna],
  ]);
  const [, first, second] = renderFleet(stationsOf(messages)).split('\n');
  expect(first).toMatch(/^a +online .* dish tracking astra$/);
  expect(second).toMatch(/^b +offline +2027-01-01T00:00:00Z$/);
});

test('the fleet is listed whatever else was published to the broker', () => {
  const topic = fc.constantFrom('status', 'station', 'antenna/x', 'alarm/x', 'device/__proto__');
  const field = fc.constantFrom('phase', 'time', 'id', 'active', 'message');
  const payload = fc.oneof(
    fc.string(),
    fc.json(),
    fc.dictionary(field, fc.jsonValue()).map((part) => JSON.stringify(part)),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(topic, payload)), (junk) => {
      const messages = new Map(junk.map(([name, body]) => [`boresight/a/${name}`, body]));
      expect(renderFleet(stationsOf(messages.set('boresight/a/status', 'online')))).toMatch(
        /^a +online/m,
      );
    }),
  );
});

test('typed words become the values that their keys want', () => {
  expect(parsePairs(['a=b=c'])).toEqual({ a: 'b=c' });
  expect(() => parsePairs(['dish'])).toThrow('key=value');
  expect(['49,52', 'ON', '[1]', '6dB'].map((word) => parseValue(word, undefined))).toEqual([
    49.52,
    true,
    [1],
    '6dB',
  ]);
  expect(parseValue('007', 'string')).toBe('007');
});

test('a doubted antenna never reads as just tracking, and what was lost is offered again', () => {
  const time = '2027-01-01T10:20:30.400Z';
  const command = { type: 'track', antenna: 'yagi', target: 'iss', mode: 'step' };
  const dish = { phase: 'tracking', state: 'program.following', basis: 'doubted', doubt: 'a slip' };
  const lostCarrier = { time, cause: 'an emergency stop', aim: 'iss' };
  const text = renderSnapshot({
    station: { id: 'a', time, notStored: 'the disk is full' },
    antennas: {
      dish,
      big: { phase: 'tracking', state: 'auto.locked', basis: 'beacon' },
      yagi: { state: 'manual.idle', basis: 'none', lostOrder: { command, time, cause: 'a crash' } },
    },
    devices: {},
    chains: { up: { state: 'lost', lostCarrier, failover: 'hpa-b carries the traffic' } },
    alarms: [],
  });
  for (const line of [
    /^dish +- +tracking \(in doubt\)/m,
    /^dish +program.following: the pointing is in doubt: a slip$/m,
    /ctl vouch dish$/m,
    /^big +auto.locked: the beacon confirms the pointing$/m,
    /^yagi +the order "track iss step" was lost at 10:20:30 UTC: a crash$/m,
    /ctl resume yagi$/m,
    /^up +the carrier towards iss was lost at 10:20:30 UTC: an emergency stop$/m,
    /^up +hpa-b carries the traffic$/m,
    /^station +commands are not stored.*the disk is full$/m,
  ]) {
    expect(text).toMatch(line);
  }
  const messages = new Map([
    ['boresight/a/status', 'online'],
    ['boresight/a/antenna/dish', JSON.stringify(dish)],
  ]);
  expect(renderFleet(stationsOf(messages))).toContain('dish tracking (in doubt)');
});
