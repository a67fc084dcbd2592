// The thread that yaml-aside.ts runs: it parses one file, then says where in it a mistake is.
import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { z } from 'zod';
import { BoresightError, messageOf } from './errors.js';
import { giveWayToControl } from './thread-priority.js';
import { InputError, type Problem } from './validate.js';
import { parseYaml } from './yaml-file.js';

const { text, path } = workerData as { text: string; path: string };

function answer(work: () => unknown): void {
  try {
    parentPort?.postMessage({ bytes: serialize(work()) });
  } catch (error) {
    const code = error instanceof BoresightError ? error.code : 'failed';
    parentPort?.postMessage({ code, message: messageOf(error) });
  }
}

giveWayToControl();
answer(() => {
  const file = parseYaml(text, path, z.unknown());
  parentPort?.on('message', (problems: Problem[]) =>
    answer(() =>
      file.located(() => {
        throw new InputError(problems);
      }),
    ),
  );
  return file.value;
});
