import { PDU, TAG } from './library.js';

/** What can be told of an SNMP message without its keys. */
export interface Envelope {
  /** As on the wire: 0 for version 1, 1 for 2c, 3 for 3. */
  readonly version: number;
  /** What an answer has in common with its request. A version 1 trap has none. */
  readonly id: number | null;
  /** `null` when it is encrypted. */
  readonly pduType: number | null;
  /** The community, or the user's name. */
  readonly name: string;
  /** Bit 0: authenticated. Bit 1: encrypted. */
  readonly security: number;
  readonly engineId?: Buffer;
  /** In versions 1 and 2c, where the PDU's tag is. */
  readonly pduAt?: number;
}

interface Element {
  readonly tag: number;
  readonly body: Buffer;
  readonly at: number;
}

const SEQUENCE = 0x30;
const ANY = -1;
const WHOLE_NUMBERS: readonly number[] = [TAG.integer, TAG.counter, TAG.gauge, TAG.ticks];
const MALFORMED = new Error('malformed');

function ensure(condition: boolean): asserts condition {
  if (!condition) throw MALFORMED;
}

function fitsItsTag({ tag, body }: Element): boolean {
  if (WHOLE_NUMBERS.includes(tag)) return body.length >= 1 && body.length <= 6;
  if (tag === TAG.counter64) return body.length >= 1 && body.length <= 9;
  if (tag === TAG.oid) return (body.at(-1) ?? 0x80) < 0x80;
  if (tag === TAG.null || (tag >= TAG.noSuchObject && tag <= TAG.endOfMibView)) {
    return body.length === 0;
  }
  return true;
}

/** The elements that fill `bytes` exactly. */
function split(bytes: Buffer): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < bytes.length;) {
    ensure(at + 2 <= bytes.length);
    let length = bytes.readUInt8(at + 1);
    let start = at + 2;
    if (length >= 0x80) {
      const size = length - 0x80;
      ensure(size >= 1 && size <= 4 && start + size <= bytes.length);
      length = bytes.readUIntBE(start, size);
      start += size;
    }
    ensure(start + length <= bytes.length);
    const element = { tag: bytes.readUInt8(at), body: bytes.subarray(start, start + length), at };
    ensure(fitsItsTag(element));
    elements.push(element);
    at = start + length;
  }
  return elements;
}

function expect<const Tags extends readonly number[]>(
  bytes: Buffer,
  tags: Tags,
): { [Index in keyof Tags]: Element } {
  const elements = split(bytes);
  ensure(elements.length === tags.length);
  ensure(elements.every(({ tag }, index) => tags[index] === ANY || tags[index] === tag));
  return elements as { [Index in keyof Tags]: Element };
}

const numberOf = ({ body }: Element): number => body.readIntBE(0, body.length);

function checkVarbinds(list: Element): void {
  for (const varbind of split(list.body)) {
    ensure(varbind.tag === SEQUENCE);
    expect(varbind.body, [TAG.oid, ANY]);
  }
}

/** Checks a PDU, and gives its request id. */
function readPdu({ tag, body }: Element): number | null {
  const { integer, oid, address, ticks } = TAG;
  ensure(tag >= PDU.get && tag <= PDU.report);
  if (tag === PDU.trapV1) {
    checkVarbinds(expect(body, [oid, address, integer, integer, ticks, SEQUENCE])[5]);
    return null;
  }
  const [id, , , list] = expect(body, [integer, integer, integer, SEQUENCE]);
  checkVarbinds(list);
  return numberOf(id);
}

function readVersion3(body: Buffer): Envelope {
  const { integer, string } = TAG;
  const [, header, parameters, scoped] = expect(body, [integer, SEQUENCE, string, ANY]);
  const [id, , flags] = expect(header.body, [integer, integer, string, integer]);
  const [usm] = expect(parameters.body, [SEQUENCE]);
  const [engine, , , user] = expect(usm.body, [string, integer, integer, string, string, string]);
  ensure(flags.body.length === 1);
  const security = flags.body.readUInt8(0) & 3;
  // Encryption without authentication does not exist.
  ensure(security !== 2 && scoped.tag === (security === 3 ? string : SEQUENCE));
  const pdu = security === 3 ? null : expect(scoped.body, [string, string, ANY])[2];
  if (pdu) readPdu(pdu);
  return {
    version: 3,
    id: numberOf(id),
    pduType: pdu?.tag ?? null,
    name: user.body.toString(),
    security,
    engineId: engine.body,
  };
}

/**
 * `null` for anything but one whole SNMP message. Every datagram passes here first, because the
 * net-snmp package does not check lengths, and would read values out of half a message.
 */
export function readEnvelope(datagram: Buffer): Envelope | null {
  try {
    const [{ body }] = expect(datagram, [SEQUENCE]);
    const [first] = split(body);
    ensure(first?.tag === TAG.integer);
    const version = numberOf(first);
    if (version === 3) return readVersion3(body);
    ensure(version === 0 || version === 1);
    const [, community, pdu] = expect(body, [TAG.integer, TAG.string, ANY]);
    return {
      version,
      id: readPdu(pdu),
      pduType: pdu.tag,
      name: community.body.toString(),
      security: 0,
      pduAt: datagram.length - body.length + pdu.at,
    };
  } catch (error) {
    if (error === MALFORMED) return null;
    throw error;
  }
}
