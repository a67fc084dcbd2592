import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createBench } from '../../../hil/bench/bench.js';
import { chooseDriver, DriverRun } from '../../../hil/bench/driver-run.js';
import { loadScenario } from '../../../hil/bench/load-scenario.js';
import { describeBytes } from '../../../hil/bench/traffic/decode.js';
import { firstDifference } from '../../../hil/bench/traffic/expected.js';
import { tapped } from '../../../hil/bench/traffic/record.js';
import { chunkLine, headerLine, parseRecording } from '../../../hil/bench/traffic/recording.js';
import { replay } from '../../../hil/bench/traffic/replay.js';
import { BoresightError } from '../../../src/core/errors.js';
import { SimClock } from '../../../src/core/sim-clock.js';

const HEADER = headerLine({
  started: '2027-01-01T00:00:00Z',
  port: 'line',
  baud: 9600,
  options: {},
});

/** Five seconds of a driver at work, with a move that a replay will not make. */
async function recorded(id, name, options = {}) {
  const station = { devices: { [id]: { driver: name, port: 'line', ...options } } };
  const clock = new SimClock();
  const bench = createBench(loadScenario('drift', { overrides: { station } }), clock);
  let text = HEADER;
  const note = (from, bytes) => (text += chunkLine({ ms: clock.monotonicMs(), from, bytes }));
  const driver = chooseDriver(name, options);
  const run = new DriverRun(driver, tapped(bench.wiring.transport('line'), note), clock);
  const live = [];
  run.device.onReading((values) => live.push({ ...values }));
  run.start();
  await clock.advance(1000);
  void run.device.rotator?.moveTo({ azDeg: 150, elDeg: 20 });
  await clock.advance(4090);
  bench.stop();
  return { live, driver, recording: parseRecording(text, 'file') };
}

describe('a replay', () => {
  it.each([
    ['rotor', 'easycomm2', {}],
    ['rotor', 'gs232b', {}],
    ['rotor', 'modbus-servo', {}],
    ['rotor', 'modbus-servo', { framing: 'tcp' }],
    ['beacon', 'level-line', {}],
  ])('gives the readings that %s gave live, by %s %o', async (id, name, options) => {
    const { live, driver, recording } = await recorded(id, name, options);
    const { readings, strangeRequests } = await replay(recording, driver);
    expect(new Set(live.map((values) => JSON.stringify(values))).size).toBeGreaterThan(5);
    expect(readings.map(({ values }) => values)).toEqual(live);
    expect(strangeRequests).toEqual([]);
  });

  it('notices a changed request and a changed reading', async () => {
    const { driver, recording } = await recorded('rotor', 'modbus-servo');
    const other = await replay(recording, chooseDriver('modbus-servo', { address: 2 }));
    expect(other.strangeRequests[0]).toContain('Modbus unit 2');
    const { readings } = await replay(recording, driver);
    expect(firstDifference(readings, readings)).toBeNull();
    expect(firstDifference(readings, readings.slice(0, -1))).toContain('found nothing');
    const changed = readings.with(3, { ...readings[3], values: { azDeg: 1 } });
    expect(firstDifference(readings, changed)).toContain('reading 4');
  });
});

describe('a recording', () => {
  const line = '{"ms":5,"from":"device","hex":"41"}\n';

  it('survives a cut-off last line, and names any other bad one', () => {
    expect(parseRecording(HEADER + line + line.slice(0, 20), 'f').chunks).toHaveLength(1);
    expect(() => parseRecording(HEADER + line.replace('41', '4g'), 'f')).toThrow('f:2: hex');
    expect(() => parseRecording(HEADER + line + line.replace('5', '4'), 'f')).toThrow('f:3');
    expect(() => parseRecording(HEADER.replace('"version":1', '"version":2'), 'f')).toThrow(
      'version',
    );
    expect(() => parseRecording('AZ EL', 'f')).toThrow('f:1');
  });

  it.each([
    ['01030000000ac5cd', true, 'Modbus unit 1, read holding registers at 0, count 10'],
    ['000100000003018302', false, 'Modbus unit 1, read holding registers: exception 2'],
    ['415a20454c0d', true, 'AZ EL\\r'],
    ['57001b20', true, '57 00 1b 20'],
  ])('shows %s in words', (hex, isRequest, text) => {
    expect(describeBytes(Buffer.from(hex, 'hex'), isRequest)).toBe(text);
  });

  it('takes any bytes and any text calmly', () => {
    const property = fc.property(fc.uint8Array(), fc.json(), (bytes, json) => {
      expect(describeBytes(Buffer.from(bytes), true)).not.toMatch(/\p{Cc}/u);
      expect(() => parseRecording(`${HEADER}${json}\n`, 'f')).toThrow(BoresightError);
    });
    fc.assert(property);
  });
});
