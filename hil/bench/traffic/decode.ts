import { seal } from '../../../drivers/modbus/framing.js';

const MBAP_BYTES = 6;
const MOST_SHOWN_BYTES = 256;

const MODBUS_FUNCTIONS: Record<number, string> = {
  1: 'read coils',
  2: 'read discrete inputs',
  3: 'read holding registers',
  4: 'read input registers',
  5: 'write coil',
  6: 'write register',
  15: 'write coils',
  16: 'write registers',
};

const CONTROL_NAMES: Record<number, string> = {
  2: '<STX>',
  3: '<ETX>',
  9: '\\t',
  10: '\\n',
  13: '\\r',
};

export const isModbusTcp = (bytes: Buffer): boolean =>
  bytes.length >= 9 && bytes.readUInt32BE(2) === bytes.length - MBAP_BYTES;

/** The unit, the function and the data of a sound Modbus frame. */
function modbusBody(bytes: Buffer): Buffer | null {
  if (isModbusTcp(bytes)) return bytes.subarray(MBAP_BYTES);
  const isRtu = bytes.length >= 5 && bytes.length <= 256 && seal(Buffer.from(bytes)).equals(bytes);
  return isRtu ? bytes.subarray(0, -2) : null;
}

function describeModbus(body: Buffer, isRequest: boolean): string | null {
  const [unit, code = 0] = body;
  const name = MODBUS_FUNCTIONS[code & 0x7f];
  if (name === undefined) return null;
  const head = `Modbus unit ${unit}, ${name}`;
  const words = (from: number): string => body.toString('hex', from).replace(/.{4}(?!$)/g, '$& ');
  if (code & 0x80) return `${head}: exception ${body[2]}`;
  if (code <= 4 && !isRequest) return `${head}: ${words(3)}`;
  if (body.length < 6) return null;
  const place = `${head} at ${body.readUInt16BE(2)}`;
  if (code === 5 || code === 6) return `${place}: ${words(4)}`;
  return code >= 15 && isRequest
    ? `${place}: ${words(7)}`
    : `${place}, count ${body.readUInt16BE(4)}`;
}

/** A message as a person can read it: a Modbus frame in words, text as text, the rest in hex. */
export function describeBytes(bytes: Buffer, isRequest: boolean): string {
  const body = modbusBody(bytes);
  const modbus = body && describeModbus(body, isRequest);
  if (modbus) return modbus;
  const shown = [...bytes.subarray(0, MOST_SHOWN_BYTES)];
  const more = bytes.length > shown.length ? ` … (${bytes.length} bytes)` : '';
  const characters = shown.map((byte) =>
    byte >= 32 && byte < 127 ? String.fromCharCode(byte) : CONTROL_NAMES[byte],
  );
  if (!characters.includes(undefined)) return characters.join('') + more;
  return shown.map((byte) => byte.toString(16).padStart(2, '0')).join(' ') + more;
}
