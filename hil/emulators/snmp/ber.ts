/** One BER value: its tag, and the bytes inside it. */
export interface Tlv {
  readonly tag: number;
  readonly content: Buffer;
}

export const INTEGER = 2;
export const OCTETS = 4;
export const SEQUENCE = 0x30;

/** Throws a `RangeError` if the bytes end too soon. */
export function unpack(bytes: Buffer): Tlv[] {
  const found: Tlv[] = [];
  let rest = bytes;
  while (rest.length > 0) {
    const short = rest.readUInt8(1);
    const extra = short > 127 ? short & 127 : 0;
    const end = 2 + extra + (short > 127 ? rest.readUIntBE(2, extra) : short);
    if (end > rest.length) throw new RangeError('cut short');
    found.push({ tag: rest.readUInt8(0), content: rest.subarray(2 + extra, end) });
    rest = rest.subarray(end);
  }
  return found;
}

/** A way to take the values inside `bytes` by their place. */
export function partsOf(bytes: Buffer): (index: number) => Tlv {
  const parts = unpack(bytes);
  return (index) => {
    const part = parts[index];
    if (part) return part;
    throw new RangeError('a part is missing');
  };
}

export function pack(tag: number, ...contents: Buffer[]): Buffer {
  const content = Buffer.concat(contents);
  const { length } = content;
  const head = length < 128 ? [tag, length] : [tag, 0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from(head), content]);
}

export const wholeOf = ({ content }: Tlv): number => content.readIntBE(0, content.length);

export function packWhole(value: number, tag = INTEGER): Buffer {
  let size = 1;
  while (size < 6 && (value >= 2 ** (8 * size - 1) || value < -(2 ** (8 * size - 1)))) size++;
  const content = Buffer.alloc(size);
  content.writeIntBE(value, 0, size);
  return pack(tag, content);
}

export function oidOf({ content }: Tlv): string {
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of content) {
    arc = arc * 128 + (byte & 127);
    if (byte > 127) continue;
    arcs.push(...(arcs.length === 0 ? [Math.floor(arc / 40), arc % 40] : [arc]));
    arc = 0;
  }
  return arcs.join('.');
}

export function packOid(oid: string): Buffer {
  const [first = 0, second = 0, ...rest] = oid.split('.').map(Number);
  const bytes = [40 * first + second, ...rest].flatMap((arc) => {
    const groups = [arc % 128];
    for (let high = Math.floor(arc / 128); high > 0; high = Math.floor(high / 128)) {
      groups.unshift(128 + (high % 128));
    }
    return groups;
  });
  return pack(6, Buffer.from(bytes));
}

export const packVarbind = (oid: string, value: Buffer): Buffer =>
  pack(SEQUENCE, packOid(oid), value);

export const packPdu = (tag: number, id: number, varbinds: Buffer[], status = 0, at = 0): Buffer =>
  pack(tag, packWhole(id), packWhole(status), packWhole(at), pack(SEQUENCE, ...varbinds));
