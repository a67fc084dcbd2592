// The built daemon under real signals, and on real files that fail.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, it } from 'vitest';
import { lacks } from '../support/peers.js';
import { until } from '../support/program.js';
import { MINIMAL } from '../rf/uplink.js';
import { startStation } from './rf-support.js';

const TRACK = { type: 'track', antenna: 'dish', target: 'bird' };
const alarmsOf = ({ alarms }) => alarms.filter(({ active }) => active).map(({ id }) => id);

async function onAir(onTestFinished, station) {
  const site = await startStation(onTestFinished, station);
  await until('the order', async () => (await site.command(TRACK)).ok);
  await site.transmit();
  return site;
}

describe.concurrent('the daemon', () => {
  it('keeps its order and its carrier through SIGSTOP and SIGKILL', async ({
    expect,
    onTestFinished,
  }) => {
    const { daemon, launch, truth, state, chain } = await onAir(onTestFinished, MINIMAL);
    daemon.child.kill('SIGSTOP');
    await pause(10_000);
    daemon.child.kill('SIGCONT');
    await pause(3000);
    await until('RF after the pause', async () => (await chain()).state === 'requested.radiating');
    await daemon.stop('SIGKILL');
    await launch();
    await until('a decision', async () => (await chain()).state !== 'undecided');
    const after = await state();
    expect([after.antennas.dish.target, after.chains.uplink.requested]).toEqual(['bird', true]);
    await until('RF after the crash', () => truth.radiating);
  });

  it('says that a carrier is lost when a crash has let the permit drop', async ({
    expect,
    onTestFinished,
  }) => {
    const { daemon, launch, truth, state } = await onAir(onTestFinished, {});
    await daemon.stop('SIGKILL');
    await until('the permit to run out', () => !truth.radiating);
    await launch();
    await until('the alarm', async () => alarmsOf(await state()).includes('uplink.carrier-lost'));
    expect(truth.radiating).toBe(false);
  });

  it('holds an emergency stop whose files are zeroed, start after start', async ({
    expect,
    onTestFinished,
  }) => {
    const { daemon, launch, stateDir, command } = await onAir(onTestFinished, MINIMAL);
    await command({ type: 'emergency-stop' });
    await daemon.stop();
    for (const path of readdirSync(stateDir).map((name) => join(stateDir, name))) {
      writeFileSync(path, Buffer.alloc(statSync(path).size));
    }
    await (await launch()).stop();
    await launch();
    expect((await command(TRACK)).error?.message).toMatch(/emergency stop/);
    await command({ type: 'reset', antenna: 'dish' });
    await until('an order to be taken', async () => (await command(TRACK)).ok);
  });

  it.skipIf(lacks('prlimit'))(
    'says that a lock-out is not stored, and then resumes nothing',
    async ({ expect, onTestFinished }) => {
      const { daemon, launch, state, command } = await onAir(onTestFinished, MINIMAL);
      execFileSync('prlimit', ['--pid', String(daemon.child.pid), '--fsize=0']);
      expect(await command({ type: 'lock-out', antenna: 'dish' })).toMatchObject({
        ok: true,
        stored: false,
        warning: expect.stringMatching(/not stored/),
      });
      await daemon.stop('SIGKILL');
      await launch(['prlimit', '--fsize=0']);
      await until('the alarm', async () => alarmsOf(await state()).includes('dish.order-lost'));
      expect((await state()).antennas.dish).toMatchObject({ state: 'manual.idle', target: null });
    },
  );
});
