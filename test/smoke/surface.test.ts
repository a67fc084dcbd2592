import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { start } from '../support/program.js';

const RELEASES = packagePath('test/fixtures/surface');

test('every name of every release is still there', async () => {
  const script = packagePath('scripts/surface/main.mjs');
  const listing = await start(process.execPath, [script, '--print', packagePath()]).exited;
  expect(listing).toMatchObject({ status: 0, stderr: '' });
  const present = new Set(listing.stdout.split('\n'));

  const released = readdirSync(RELEASES).flatMap((file) =>
    readFileSync(`${RELEASES}/${file}`, 'utf8').split('\n'),
  );
  expect(released).toContain('command point azDeg');
  expect(released.filter((name) => !present.has(name))).toEqual([]);
});
