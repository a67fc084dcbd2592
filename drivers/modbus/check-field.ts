import { suggest } from '../../src/core/suggest.js';
import { quote } from '../../src/core/text.js';
import { InputError } from '../../src/core/validate.js';
import { type Field, holdsBits } from './field.js';

/** Throws for a point whose keys do not fit together. `others` are the profile's points. */
export function checkField(field: Field, others: readonly string[]): void {
  const { point, spec, table } = field;
  const refuse = (key: string, message: string): never => {
    throw InputError.at(['points', field.name, key], message);
  };
  const bitKey = point.bit === undefined ? 'bits' : 'bit';
  const forms = (['bit', 'names', 'flags'] as const).filter((key) => point[key] !== undefined);
  if (point.bits && point.bit !== undefined) refuse('bits', 'give either bit or bits');
  if (forms[1]) refuse(forms[1], `give either ${forms[0]} or ${forms[1]}`);
  if (field.register + field.size > 0x10000) refuse('register', 'its last register is past 65535');
  if (point.bits && field.bitCount < 1) refuse('bits', 'give the lowest bit first');
  if (field.lowBit + field.bitCount > 16 * field.size) {
    refuse(bitKey, `${field.type} has bits 0 to ${16 * field.size - 1}; use uint32 or uint64`);
  }
  if (field.type === 'string') {
    const extra = (['bits', 'unknown', ...forms] as const).find((key) => point[key] !== undefined);
    if (extra) refuse(extra, 'a string is only text; remove this key');
    if (!point.length) refuse('length', 'missing; give the number of characters');
  } else if (point.length) refuse('length', 'only a string has one; add "type: string"');
  if (point.invert && spec.type !== 'boolean') refuse('invert', 'only a bit can be inverted');
  if (spec.type !== 'number' && (point.scale !== 1 || point.offset !== 0)) {
    refuse(point.scale === 1 ? 'offset' : 'scale', 'only a number is scaled; remove this key');
  }
  if (holdsBits(table)) {
    const extra = point.bits ? 'bits' : forms[0];
    if (extra) refuse(extra, `a ${table} is one bit; remove this key`);
    if (point.type && (field.readable || field.size > 1 || field.type === 'string')) {
      refuse('type', `a ${table} is one bit; remove this key`);
    }
  }
  if (point.pulses !== undefined) {
    if (!others.includes(point.pulses)) {
      refuse('pulses', `${quote(point.pulses)} is not a point; ${suggest(point.pulses, others)}`);
    }
    if (point.access !== 'write' || spec.type !== 'number') {
      refuse('pulses', 'a pulse is a time in ms; give it a type and "access: write"');
    }
  }
  if (!spec.settable) return;
  if (table === 'input' || table === 'discrete') {
    refuse('access', `the ${table} table is read-only; use holding or coil`);
  }
  if (field.bitCount > 0 || point.flags) {
    refuse('access', 'part of a register cannot be written alone; write all of it, with names');
  }
  if (spec.type !== 'number') return;
  for (const key of ['min', 'max'] as const) {
    const limit = point[key] ?? refuse(key, 'missing; a number that can be set needs its range');
    if (!field.fits(limit)) {
      refuse(key, `${limit} does not fit in ${field.type}; change the type or the scale`);
    }
  }
  if ((point.min ?? 0) > (point.max ?? 0)) refuse('max', 'must be at least min');
}
