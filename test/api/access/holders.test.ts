import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Access } from '../../../src/api/access/access.js';
import { writeAccounts } from '../../../src/api/access/accounts.js';
import { scratchFolder } from '../../support/program.js';
import { simRig } from '../../support/rig.js';
import { ACCOUNTS, POINT } from '../support.js';

const [ANNA, ...OTHERS] = ACCOUNTS;

async function heldBy(name, accounts) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const file = join(folder.path, 'access.json');
  writeAccounts(file, accounts);
  const rig = await simRig('drift', { mode: 'manual', station: { access: { file } } });
  let access = new Access(rig.station);
  onTestFinished(() => access.close());
  const source = { channel: 'http', name, role: 'operator' };
  await rig.clock.settle(
    rig.station.gate.submit({ type: 'take-control', antenna: 'dish' }, source),
  );
  return {
    rig,
    file,
    releases: () => rig.journal.filter(({ type }) => type === 'control-released'),
    async restart(meanwhile) {
      access.close();
      meanwhile();
      await rig.restart();
      access = new Access(rig.station);
    },
  };
}

test.each([
  ['is removed', 'anna', ACCOUNTS, OTHERS, /anna no longer has control of dish: .*removed/],
  ['is removed with everyone else', 'anna', ACCOUNTS, [], /removed/],
  ['is made a viewer', 'anna', ACCOUNTS, [{ ...ANNA, role: 'viewer' }], /only view/],
  ['had needed no account until now', 'local', [], ACCOUNTS, /needs an account/],
])('a holder who %s loses control, and that is logged', async (_, name, before, after, why) => {
  const { rig, file, releases } = await heldBy(name, before);
  await rig.advance(2);
  expect(rig.antenna().holder).toBe(name);
  writeAccounts(file, after);
  await rig.advance(2);
  expect(rig.antenna().holder).toBeNull();
  expect(releases()).toMatchObject([{ subject: 'dish', message: expect.stringMatching(why) }]);
  expect(await rig.command(POINT)).toEqual({ ok: true });
});

test('a holder who is removed while the daemon is down has lost control after it', async () => {
  const { rig, file, releases, restart } = await heldBy('anna', ACCOUNTS);
  await restart(() => undefined);
  await rig.advance(2);
  expect(rig.antenna().holder).toBe('anna');
  await restart(() => writeAccounts(file, OTHERS));
  await rig.advance(2);
  expect([rig.antenna().holder, releases().length]).toEqual([null, 1]);
});

test.each([
  ['a new role', 'anna', (file) => writeAccounts(file, [{ ...ANNA, role: 'engineer' }])],
  ['a damaged file', 'anna', (file) => writeFileSync(file, '\0\0')],
  ['the removal of others', 'mqtt', (file) => writeAccounts(file, OTHERS)],
])('%s costs no control', async (_, name, change) => {
  const { rig, file, restart } = await heldBy(name, ACCOUNTS);
  change(file);
  await rig.advance(2);
  await restart(() => undefined);
  await rig.advance(2);
  expect(rig.antenna().holder).toBe(name);
});
