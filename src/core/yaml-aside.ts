import { once } from 'node:events';
import { deserialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { z } from 'zod';
import { BoresightError, type ErrorCode } from './errors.js';
import { packagePath } from './package-files.js';
import { longTurn } from './slack.js';
import { readTextFile } from './text.js';
import { InputError } from './validate.js';
import { MAX_YAML_BYTES, parseYaml } from './yaml-file.js';

/** Up to here, parsing takes a few milliseconds. */
const SMALL_FILE_CHARACTERS = 4096;

/** The value comes as bytes, so that this thread can choose when to unpack them. */
type Answer = { bytes: Uint8Array } | { code: ErrorCode; message: string };

/**
 * Gives `use` the contents of a YAML file, and adds the file's name and lines to an `InputError`
 * that it throws. A large file is parsed on another thread, so that the control loop goes on.
 */
export async function withYamlFile(
  path: string,
  use: (input: unknown) => Promise<void>,
): Promise<void> {
  await longTurn();
  const text = readTextFile(path, MAX_YAML_BYTES);
  if (text.length <= SMALL_FILE_CHARACTERS) {
    const file = parseYaml(text, path, z.unknown());
    return use(file.value).catch((error: unknown) =>
      file.located(() => {
        throw error;
      }),
    );
  }
  const worker = new Worker(packagePath('dist/src/core/yaml-worker.js'), {
    workerData: { text, path },
    execArgv: [],
  });
  const answer = async (): Promise<unknown> => {
    const [given] = (await once(worker, 'message')) as [Answer];
    if ('bytes' in given) {
      await longTurn();
      return deserialize(given.bytes) as unknown;
    }
    throw new BoresightError(given.code, given.message);
  };
  try {
    await use(await answer());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    worker.postMessage(error.problems);
    await answer();
  } finally {
    void worker.terminate();
  }
}
