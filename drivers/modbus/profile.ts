import { z } from 'zod';
import { pointShape, pointsOf, ofProtocol, profileShape, words } from '../profile/common.js';

const wordOrder = z.enum(['ABCD', 'CDAB', 'BADC', 'DCBA']);
const bit = z.int().min(0).max(63);
const whole = z.string().regex(/^-?\d{1,10}$/, 'use a whole number');

const pointSchema = z.strictObject({
  ...pointShape,
  table: z.enum(['holding', 'input', 'coil', 'discrete']).default('holding'),
  register: z
    .int()
    .min(0)
    .max(0xffff, 'give the address as on the wire, from 0: 400001 is holding register 0')
    .describe('The address as sent on the wire, from 0'),
  type: z
    .enum(['uint16', 'int16', 'uint32', 'int32', 'float32', 'uint64', 'int64', 'float64', 'string'])
    .optional(),
  length: z.int().min(1).max(240).optional().describe('The characters of a string, two a register'),
  wordOrder: wordOrder.optional().describe('Overrides the order of the profile'),
  bit: bit.optional().describe('One bit, as true or false'),
  bits: z.tuple([bit, bit]).optional().describe('The lowest and highest bit of a number'),
  invert: z.boolean().default(false).describe('True when the bit is 0'),
  names: z.record(whole, z.string().max(120)).optional().describe('Text for each raw value'),
  flags: z.record(whole, words).optional().describe('Text for each bit that is set'),
  unknown: z.number().optional().describe('The raw value that means "no reading"'),
  pulses: z.string().max(64).optional().describe('The point that this one turns on for a time'),
  access: z.enum(['read', 'write', 'read-write']).default('read'),
});

export const modbusProfileSchema = ofProtocol(
  'modbus',
  z.strictObject({
    ...profileShape,
    wordOrder: wordOrder.default('ABCD').describe('The order of a long value; A is its top byte'),
    maxGap: z.int().min(0).max(124).default(0).describe('Unused addresses that one read may span'),
    writeFunction: z.literal([6, 16]).default(6).describe('The function that writes one register'),
    points: pointsOf(pointSchema),
  }),
);

export type ModbusPoint = z.output<typeof pointSchema>;
export type ModbusProfile = z.output<typeof modbusProfileSchema>;
