export interface ChecksumData {
  readonly type: string;
  readonly radix?: number;
  readonly skipFirst?: number;
  readonly skipLast?: number;
}

/** Long division, one bit of the message at a time. */
function crc(codes: readonly number[], type: string): number {
  const isReflected = type === 'crc16-modbus';
  let register = type === 'crc16-xmodem' ? 0 : 0xffff;
  for (let bit = 0; bit < 8 * codes.length; bit++) {
    const incoming = (codes[bit >> 3] as number) >> (isReflected ? bit & 7 : 7 - (bit & 7));
    const feedback = ((isReflected ? register : register >> 15) ^ incoming) & 1;
    register = isReflected ? register >> 1 : (register << 1) & 0xffff;
    if (feedback) register ^= isReflected ? 0xa001 : 0x1021;
  }
  return register;
}

/** The check characters that follow `text`. */
export function checkCharacters(
  { type, radix = 16, skipFirst = 0, skipLast = 0 }: ChecksumData,
  text: string,
): string {
  const codes = [...Buffer.from(text, 'latin1')].filter(
    (_, at) => at >= skipFirst && at < text.length - skipLast,
  );
  if (type === 'mod95')
    return String.fromCharCode(32 + codes.reduce((sum, code) => (sum + code + 63) % 95, 0));
  const isCrc = type.startsWith('crc');
  const step = (sum: number, code: number): number =>
    type === 'xor' ? sum ^ code : (sum + (type === 'sum' ? code : 256 - code)) % 256;
  const digits = (isCrc ? crc(codes, type) : codes.reduce(step, 0)).toString(radix);
  return digits.toUpperCase().padStart((isCrc ? 4 : 2) + Number(radix === 10), '0');
}
