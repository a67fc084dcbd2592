import { expect, it } from 'vitest';
import { probe } from '../../../drivers/conformance/probe.js';
import { MemoryLine } from '../../../drivers/transport/memory.js';
import { SimClock } from '../../../src/core/sim-clock.js';
import { emulate } from '../rotator/bench.js';

const LINE = { baud: 9600, dataBits: 8, parity: 'none', stopBits: 1 };

async function probed(driver, settings, how) {
  const clock = new SimClock();
  const line = new MemoryLine(clock, driver === 'rtl-tcp' ? { ...LINE, baud: 1e9 } : LINE);
  const sent = [];
  const { emulator, mount } = emulate(driver, clock, (bytes) => line.reply(bytes, 10), settings);
  line.attach((bytes) => (sent.push(bytes), emulator.receive(bytes)));
  emulator.connected?.();
  mount.az.run(0.01);
  const { finding } = await clock.settle(probe(line.transport, how, clock));
  expect([mount.az.motorRateDegS(), mount.el.motorStarts()]).toEqual([0.01, 0]);
  return { finding, sent };
}

it.each([
  ['gs232a', {}, 'gs232a'],
  ['gs232b', { dialect: 'k3ng' }, 'gs232b'],
  ['easycomm2', {}, 'easycomm2'],
  ['easycomm3', { dialect: 'satnogs' }, 'easycomm2'],
  ['rot1prog', {}, 'rot1prog'],
  ['rot2prog', {}, 'rot2prog'],
  ['md01', { logLines: true }, 'md01'],
  ['level-line', {}, 'level-line'],
  ['modbus-servo', {}, null],
])('finds %s %j on a line or a network, and disturbs nothing', async (driver, settings, found) => {
  for (const how of [LINE, 'network']) {
    expect((await probed(driver, settings, how)).finding.driver).toBe(found);
  }
});

it('finds an RC2000 and an rtl_tcp server', async () => {
  expect((await probed('rc2000', {}, { ...LINE, dataBits: 7 })).finding.driver).toBe('rc2000');
  expect((await probed('rtl-tcp', {}, 'network')).sent).toEqual([]);
});

it('never sends a carriage return after a byte that begins a GS-232 command', async () => {
  const { finding, sent } = await probed('easycomm1', {}, 'network');
  expect(finding).toBeUndefined();
  const commands = Buffer.concat(sent).toString('latin1').split('\r').slice(0, -1);
  expect(commands).toEqual(['+_\nC2', 'C2']);
});
