import { afterAll } from 'vitest';
import { stringify } from 'yaml';
import { scratchFolder } from '../../support/program.js';
import { onEmulator } from '../rotator/bench.js';

/** Gives a function that runs a profile, written as an object, on its emulator and a plant. */
export function profileRunner() {
  const folder = scratchFolder();
  afterAll(() => folder.remove());
  return (profile, options = {}) => {
    folder.write('mine.yaml', stringify(profile));
    const bench = onEmulator(profile.protocol, { profile: `${folder.path}/mine.yaml`, ...options });
    return { ...bench, lines: () => bench.wire.sent.map(String) };
  };
}
