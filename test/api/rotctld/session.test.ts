import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RotctldSession } from '../../../src/api/rotctld/session.js';
import { RotatorView } from '../../../src/api/rotctld/view.js';
import { simRig } from '../../support/rig.js';

async function served(dish = {}) {
  const rig = await simRig('drift', { mode: 'manual', station: { antennas: { dish } } });
  const antenna = rig.station.antennas.get('dish');
  const view = new RotatorView(antenna);
  const connect = () => {
    const writes = [];
    const client = { send: (text) => writes.push(text), close: () => writes.push('closed') };
    const session = new RotctldSession(client, rig.station, antenna, view);
    const say = async (line) => {
      await rig.clock.settle(Promise.resolve(session.onLine(line)));
      // Gpredict and SatDump read once for each command.
      expect(writes.length).toBeLessThanOrEqual(1);
      return writes.pop() ?? '';
    };
    return { say, leave: () => session.onClose() };
  };
  const { az, el } = rig.truth().mount;
  return { rig, connect, az, el, ...connect() };
}

it('speaks azimuth and elevation for an X-Y mount, through the zenith too', async () => {
  const axis = { minDeg: 0, maxDeg: 180, offsetDeg: -90, speedDegS: 4 };
  const keys = { geometry: 'x-y', azimuth: null, elevation: null, x: axis, y: axis };
  const { rig, say, az, el } = await served(keys);
  expect(await say('\\dump_state')).toMatch(/min_az=0.0+\nmax_az=360.0+\nmin_el=0.0+\nmax_el=90.0/);
  await say('P 270 60');
  await rig.advance(30);
  expect(await say('p')).toBe('270.00\n60.00\n');
  for (let xDeg = -30; xDeg <= 10; xDeg++) {
    expect(await say(`P ${xDeg < 0 ? 270 : 90} ${90 - Math.abs(xDeg)}`)).toBe('RPRT 0\n');
    if (xDeg > -15)
      expect(Math.hypot(az.trueDeg() - 90 - xDeg, el.trueDeg() - 90)).toBeLessThan(0.3);
    await rig.advance(1);
  }
  expect(await say('P 90 -5')).toBe('RPRT -1\n');
});

it('answers as rotctld does', async () => {
  const { rig, say } = await served();
  await say('P 170 40');
  await rig.advance(60);
  const exchanges = [
    ['p', '170.00\n40.00\n'],
    ['\\get_pos', '170.00\n40.00\n'],
    ['+p', 'get_pos:\nAzimuth: 170.00\nElevation: 40.00\nRPRT 0\n'],
    [';p', 'get_pos:;Azimuth: 170.00;Elevation: 40.00;RPRT 0\n'],
    [',\\get_pos', 'get_pos:,Azimuth: 170.00,Elevation: 40.00,RPRT 0\n'],
    ['P 123.45 45.67', 'RPRT 0\n'],
    ['P180 45', 'RPRT 0\n'],
    ['\\set_pos 10 20', 'RPRT 0\n'],
    ['set_pos 10 20', 'RPRT 0\n'],
    ['+P 123,45 45,67', 'set_pos: 123,45 45,67\nRPRT 0\n'],
    ['|P 90 45', 'set_pos: 90 45|RPRT 0\n'],
    ['+P 500 0', 'set_pos: 500 0\nRPRT -1\n'],
    ...['P 10 -1', 'P abc 0', 'P 10', 'P nan 0', 'P 1 2 3', 'P 10x 5', 'M 3 50', 'M 8 0', 'R'].map(
      (line) => [line, 'RPRT -1\n'],
    ),
    ['M CW 50', 'RPRT 0\n'],
    ['+\\move 2 -1', 'move: 2 -1\nRPRT 0\n'],
    ['+S', 'stop:\nRPRT 0\n'],
    ['K', 'RPRT 0\n'],
    ['+R 1', 'reset: 1\nRPRT 0\n'],
    ['_', 'Boresight dish\n'],
    ['+_', 'get_info:\nInfo: Boresight dish\nRPRT 0\n'],
    ...['Z', '\\bogus', 'POST 10 20', 'Keep-Alive: 5'].map((line) => [line, 'RPRT -4\n']),
    ['#note', ''],
    [
      '\\dump_state',
      '1\n2\n0.000000\n450.000000\n0.000000\n90.000000\nmin_az=0.000000\nmax_az=450.000000\n' +
        'min_el=0.000000\nmax_el=90.000000\nsouth_zero=0\nrot_type=AzEl\ndone\n',
    ],
    ['1', expect.stringMatching(/^Caps dump.*Max Azimuth:\t+450.00\n.*RPRT 0\n$/s)],
    ['q', 'closed'],
  ];
  for (const [line, reply] of exchanges) expect([line, await say(line)]).toEqual([line, reply]);
});

it.each([
  [{}, 'P 123,4 45,6', '123.40\n45.60\n', 123.4],
  [{}, 'P 400 10', '400.00\n10.00\n', 400],
  [{ elevation: { maxDeg: 180 } }, 'P 10 150', '10.00\n150.00\n', 10],
  [{}, 'P 10 90', '10.00\n90.00\n', 10],
  [{ azimuth: { maxDeg: 360, offsetDeg: 180 } }, 'P 10 10', '10.00\n10.00\n', 190],
  [{ azimuth: { minDeg: -180, maxDeg: 180 } }, 'P -10 10', '-10.00\n10.00\n', -10],
  [{ azimuth: { minDeg: -180, maxDeg: 180 } }, 'P 350 10', '350.00\n10.00\n', -10],
])('on a mount with %j, %s reads back as it was given', async (dish, line, reply, axisDeg) => {
  const { rig, say, az } = await served(dish);
  expect(await say(line)).toBe('RPRT 0\n');
  await rig.advance(90);
  expect(await say('p')).toBe(reply);
  expect(az.trueDeg()).toBeCloseTo(axisDeg, 1);
});

it('never gives a stale position', async () => {
  const { rig, say } = await served();
  rig.bench.wiring.device('rotor').line.setState('cut');
  await rig.advance(2);
  expect([await say('p'), await say('P 10 10')]).toEqual(['RPRT -5\n', 'RPRT -5\n']);
});

it("obeys the gate: another's control refuses a move, but not a stop", async () => {
  const { rig, say } = await served();
  await rig.command({ type: 'take-control', antenna: 'dish' });
  for (const line of ['P 10 10', 'M 16 50', 'K']) expect(await say(line)).toBe('RPRT -9\n');
  expect(await say('S')).toBe('RPRT 0\n');
});

it('lets a position outlive its client', async () => {
  const { rig, say, leave, az } = await served();
  await say('P 200 40');
  leave();
  await rig.advance(60);
  expect(az.trueDeg()).toBeCloseTo(200, 1);
});

describe('a move', () => {
  async function moving() {
    const server = await served();
    const fromDeg = server.az.trueDeg();
    await server.say('M 16 50');
    await server.rig.advance(10);
    expect(server.az.trueDeg() - fromDeg).toBeGreaterThan(25);
    const expectStill = async () => {
      await server.rig.advance(1);
      const restDeg = server.az.trueDeg();
      await server.rig.advance(5);
      expect(server.az.trueDeg()).toBe(restDeg);
    };
    return { ...server, expectStill };
  }

  it('runs until its client leaves', async () => {
    const { leave, expectStill } = await moving();
    leave();
    await expectStill();
  });

  it("is not renewed after someone else's stop", async () => {
    const { connect, expectStill } = await moving();
    await connect().say('S');
    await expectStill();
  });

  it('does not start again when a cut cable is mended', async () => {
    const { rig, expectStill } = await moving();
    const { line } = rig.bench.wiring.device('rotor');
    line.setState('cut');
    await rig.advance(3);
    line.setState('connected');
    await rig.advance(3);
    await expectStill();
  });

  it("does not, on leaving, stop another's order", async () => {
    const { rig, connect, leave, az } = await moving();
    await connect().say('P 100 40');
    leave();
    await rig.advance(60);
    expect(az.trueDeg()).toBeCloseTo(100, 1);
  });
});

it('answers any line in whole lines, or not at all', async () => {
  const { say } = await served();
  const line = fc.string({ unit: fc.constantFrom(...'pPSM_R1+;|,\\# -.09e\xff\0', 'set_pos') });
  const answers = fc.asyncProperty(
    line,
    async (text) => expect(await say(text)).toMatch(/^$|\n$/) && true,
  );
  await fc.assert(answers, { numRuns: 500 });
});
