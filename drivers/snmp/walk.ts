import { BoresightError } from '../../src/core/errors.js';
import { type Attempts, type SnmpClient, SnmpRefusal } from './client.js';
import { STATUS, TAG, type Varbind } from './library.js';
import { arcsOf, compareArcs, isUnder } from './oid.js';

/** Every value under `branch`, in order. It only reads, and one value at a time suits every agent. */
export async function* walk(
  client: SnmpClient,
  branch: string,
  attempts: Attempts,
): AsyncGenerator<Varbind> {
  const ask = async (kind: 'get' | 'getNext', oid: string): Promise<Varbind | undefined> => {
    try {
      const [found] = await client.request((session, done) => session[kind]([oid], done), attempts);
      return found && found.type < TAG.noSuchObject ? found : undefined;
    } catch (error) {
      // This is how version 1 says that there is no more.
      if (error instanceof SnmpRefusal && error.status === STATUS.noSuchName) return undefined;
      throw error;
    }
  };
  let last = branch;
  for (;;) {
    const found = await ask('getNext', last);
    if (!found || !isUnder(found.oid, branch)) break;
    if (compareArcs(arcsOf(found.oid), arcsOf(last)) <= 0) {
      const problem = `its walk goes round in a circle after ${last}`;
      throw new BoresightError('protocol', `${problem}; walk the branches before and after that`);
    }
    last = found.oid;
    yield found;
  }
  const itself = last === branch ? await ask('get', branch) : undefined;
  if (itself) yield itself;
}
