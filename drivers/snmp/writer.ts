import { BoresightError, hasCode } from '../../src/core/errors.js';
import type { Value } from '../../src/core/values.js';
import { type Attempts, type Call, type SnmpClient, SnmpRefusal } from './client.js';
import type { SnmpField } from './field.js';
import { STATUS, TAG, type Varbind } from './library.js';

const RIGHTS = 'check that the OID can be set, and that writeCommunityEnv or the user may write';
const VALUE = 'check min, max and scale against its manual';

function remedyFor(status: number, { syntax }: SnmpField): string {
  const otherSyntax = syntax === 'integer' ? 'gauge' : 'integer';
  const type = `it was sent as ${syntax}; try "syntax: ${otherSyntax}" in the profile`;
  const remedies: Record<number, string> = {
    [STATUS.wrongType]: type,
    [STATUS.badValue]: `${type}, or ${VALUE}`,
    [STATUS.wrongValue]: VALUE,
    [STATUS.noCreation]: 'check the OID',
    [STATUS.noSuchName]: RIGHTS,
    [STATUS.readOnly]: RIGHTS,
    [STATUS.noAccess]: RIGHTS,
    [STATUS.notWritable]: RIGHTS,
    [STATUS.authorizationError]: RIGHTS,
  };
  return remedies[status] ?? 'check its state and its log';
}

/** Some agents give no error status for a set of what they do not have, only this in its place. */
export function refuseIfMissing(id: string, answers: readonly Varbind[]): void {
  const missing = answers.find(({ type }) => type >= TAG.noSuchObject);
  if (missing === undefined) return;
  throw new BoresightError('rejected', `${id} has no ${missing.oid} to set; check the OID`);
}

/** Sets the points in one request, which a device carries out whole or not at all. */
export async function writePoints(
  id: string,
  client: SnmpClient,
  fields: readonly SnmpField[],
  values: readonly Value[],
  attempts: Attempts,
): Promise<void> {
  const varbinds = fields.map((field, index) => field.encode(values[index] ?? null));
  // Sent again, an ordinary set could undo a later one or repeat a reboot. A mute or a stop cannot.
  const retries = attempts.priority === 'urgent' ? attempts.retries : 0;
  try {
    const set: Call = (session, done) => session.set(varbinds, done);
    refuseIfMissing(id, await client.request(set, { ...attempts, retries }));
  } catch (error) {
    const oid = error instanceof SnmpRefusal ? error.oid : undefined;
    const field = fields.find(({ setOid }) => setOid === oid) ?? fields[0];
    if (field && error instanceof SnmpRefusal) {
      const problem = `${id}.${field.name} was refused: ${error.message}`;
      throw new BoresightError('rejected', `${problem}; ${remedyFor(error.status, field)}`);
    }
    if (!hasCode(error, 'timeout')) throw error;
    const problem = `${id} did not answer the set of ${field?.name}, which may have taken effect`;
    throw new BoresightError('timeout', `${problem}; if this lasts, ${RIGHTS}`);
  }
}
