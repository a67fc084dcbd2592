import { PDU, STATUS, TAG, type Varbind } from '../../drivers/snmp/library.js';
import type { MibView } from './view.js';

const MOST_OIDS = 128;
/** A bulk answer ends before it would need a second Ethernet frame. */
const BULK_BYTES = 1300;
const LARGEST_ANSWER_BYTES = 8192;

export interface RequestPdu {
  readonly type: number;
  readonly nonRepeaters: number;
  readonly maxRepetitions: number;
  readonly varbinds: readonly { readonly oid: string }[];
}

export interface Outcome {
  readonly errorStatus: number;
  readonly errorIndex: number;
  readonly varbinds: readonly Varbind[];
}

/** At least as much as it takes on the wire. */
const sizeOf = ({ oid, value }: Varbind): number =>
  12 + oid.length / 2 + (Buffer.isBuffer(value) ? value.length : String(value).length);
const totalOf = (varbinds: readonly Varbind[]): number =>
  varbinds.reduce((sum, varbind) => sum + sizeOf(varbind), 0);

function bulk(view: MibView, { varbinds, nonRepeaters, maxRepetitions }: RequestPdu): Varbind[] {
  const once = Math.max(0, nonRepeaters);
  const found = varbinds.slice(0, once).map(({ oid }) => view.next(oid));
  let bytes = totalOf(found);
  let last = varbinds.slice(once);
  for (let round = 0; round < maxRepetitions && last.length > 0; round++) {
    const row = last.map(({ oid }) => view.next(oid));
    bytes += totalOf(row);
    if (round > 0 && bytes > BULK_BYTES) break;
    found.push(...row);
    if (row.every(({ type }) => type === TAG.endOfMibView)) break;
    last = row;
  }
  return found;
}

/** What a read-only agent says to a request. */
export function answer(view: MibView, pdu: RequestPdu, isVersion1: boolean): Outcome {
  const refusal = (errorStatus: number, errorIndex: number): Outcome => ({
    errorStatus,
    errorIndex,
    varbinds: pdu.varbinds.map(({ oid }) => ({ oid, type: TAG.null, value: null })),
  });
  const tooBig = { errorStatus: STATUS.tooBig, errorIndex: 0, varbinds: [] };
  if (pdu.varbinds.length > MOST_OIDS) return tooBig;
  if (pdu.type === PDU.set) return refusal(isVersion1 ? STATUS.noSuchName : STATUS.notWritable, 1);
  const varbinds =
    pdu.type === PDU.getBulk
      ? bulk(view, pdu)
      : pdu.varbinds.map(({ oid }) => (pdu.type === PDU.get ? view.get(oid) : view.next(oid)));
  // Version 1 has no way to mark one value as absent.
  const absent = varbinds.findIndex(({ type }) => type >= TAG.noSuchObject);
  if (isVersion1 && absent >= 0) return refusal(STATUS.noSuchName, absent + 1);
  if (totalOf(varbinds) > LARGEST_ANSWER_BYTES) return tooBig;
  return { errorStatus: 0, errorIndex: 0, varbinds };
}
