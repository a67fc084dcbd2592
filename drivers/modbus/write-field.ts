import type { Value } from '../../src/core/values.js';
import type { ModbusClient, RequestOptions } from './client.js';
import type { Field } from './field.js';
import type { ModbusProfile } from './profile.js';

/** Writes one point, with the function that its table and size call for. */
export async function writeField(
  client: ModbusClient,
  { writeFunction }: ModbusProfile,
  field: Field,
  value: Value,
  options?: RequestOptions,
): Promise<void> {
  const { register, size } = field;
  if (field.table === 'coil') {
    const raw = field.rawOf(value);
    return field.spec.type === 'boolean'
      ? client.writeCoil(register, raw === 1, options)
      : client.writeCoilValue(register, raw & 0xffff, options);
  }
  const data = Buffer.alloc(2 * size);
  field.write(data, 0, register, value);
  if (size === 1 && writeFunction === 6) {
    return client.writeRegister(register, data.readUInt16BE(0), options);
  }
  const values = Array.from({ length: size }, (_, index) => data.readUInt16BE(2 * index));
  return client.writeRegisters(register, values, options);
}
