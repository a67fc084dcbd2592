import { InputError } from '../../src/core/validate.js';
import type { PointSpec } from '../../src/core/values.js';
import { checkField } from './check-field.js';
import type { Table } from './client.js';
import { Field, holdsBits } from './field.js';
import type { ModbusProfile } from './profile.js';

const MOST_REGISTERS = 123;
const MOST_BITS = 2000;

/** Addresses that one request covers. */
export interface Block {
  readonly table: Table;
  readonly first: number;
  readonly count: number;
  readonly fields: readonly Field[];
}

/** As few requests as cover the fields, none spanning more than `maxGap` unused addresses. */
export function blocksOf(fields: readonly Field[], maxGap: number): Block[] {
  const blocks: { table: Table; first: number; count: number; fields: Field[] }[] = [];
  const sorted = fields.toSorted(
    (a, b) => a.table.localeCompare(b.table) || a.register - b.register,
  );
  for (const field of sorted) {
    const { table, register, size } = field;
    const block = blocks.at(-1);
    if (
      block?.table === table &&
      register <= block.first + block.count + maxGap &&
      register + size - block.first <= (holdsBits(table) ? MOST_BITS : MOST_REGISTERS)
    ) {
      block.count = Math.max(block.count, register + size - block.first);
      block.fields.push(field);
    } else {
      blocks.push({ table, first: register, count: size, fields: [field] });
    }
  }
  return blocks;
}

export const specsOf = (fields: readonly Field[]): Record<string, PointSpec> =>
  Object.fromEntries(fields.map(({ name, spec }) => [name, spec]));

/** A profile's points, checked and compiled. */
export class RegisterMap {
  readonly fields: readonly Field[];

  constructor(readonly profile: ModbusProfile) {
    this.fields = Object.entries(profile.points).map(
      ([name, point]) => new Field(name, point, profile),
    );
    const names = Object.keys(profile.points);
    for (const field of this.fields) checkField(field, names);
  }

  find(name: string): Field | undefined {
    return this.fields.find((field) => field.name === name);
  }

  /** A point that a driver cannot do without. */
  need(name: string, type: PointSpec['type'], access: 'read' | 'write'): Field {
    const field = this.find(name);
    if (!field) throw InputError.at(['points', name], 'missing; this driver needs it');
    if (field.spec.type !== type) {
      throw InputError.at(['points', name], `this driver needs it as ${type}`);
    }
    if (access === 'read' ? !field.readable : !field.spec.settable) {
      throw InputError.at(['points', name, 'access'], `this driver needs ${access} access`);
    }
    return field;
  }

  /** The one request for points that must be of the same instant. */
  together(fields: readonly Field[], maxGap: number): Block {
    const [block, other] = blocksOf(fields, maxGap);
    if (block && !other) return block;
    throw InputError.at(
      ['points', other?.fields[0]?.name ?? '', 'register'],
      `${fields.map(({ name }) => name).join(', ')} go in one request; put them side by side in one table`,
    );
  }
}
