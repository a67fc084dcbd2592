import { z } from 'zod';
import { ofProtocol, pointShape, pointsOf, profileShape } from '../profile/common.js';

const OID_REMEDY =
  'give an OID in numbers, such as 1.3.6.1.2.1.1.3.0; names need a MIB, and none is read';

export const oidSchema = z
  .string(OID_REMEDY)
  .regex(/^\.?(?:[01]\.[1-3]?\d|2\.[1-4]?\d)(?:\.(?:0|[1-9]\d{0,9})){1,126}$/, OID_REMEDY)
  .refine((oid) => oid.split('.').every((arc) => !(Number(arc) >= 2 ** 32)), OID_REMEDY)
  .overwrite((oid) => oid.replace(/^\./, ''));

const code = z.union([z.int(), z.string().max(120)]);
const codes = z.union([code, z.array(code).min(1).max(32)]).optional();
const syntax = z.enum(['integer', 'gauge', 'ticks', 'string']);
const pointSchema = z.strictObject({
  ...pointShape,
  oid: oidSchema.describe('With its instance: .0, or the row'),
  type: z.enum(['number', 'boolean', 'text']).optional(),
  names: z.record(z.string().max(120), z.string().max(120)).optional(),
  whenTrue: codes,
  whenFalse: codes,
  unknown: codes.describe('The raw values that mean "no reading"'),
  valid: z.tuple([z.number(), z.number()]).optional().describe('The range that is believed'),
  optional: z.boolean().default(false).describe('Some models lack it, and that is no mistake'),
  access: z.enum(['read', 'write', 'read-write']).optional(),
  syntax: syntax.optional().describe('The SNMP type that a set is sent as'),
  set: z
    .strictObject({ oid: oidSchema, whenTrue: code.optional(), whenFalse: code.optional() })
    .optional()
    .describe('Where it is set, if not where it is read'),
});
const profileSchema = z.strictObject({
  ...profileShape,
  oidsPerRequest: z.int().min(1).max(64).default(10),
  points: pointsOf(pointSchema),
});

export const snmpProfileSchema = ofProtocol('snmp', profileSchema);

export type SnmpPoint = z.output<typeof pointSchema>;
export type SnmpProfile = z.output<typeof snmpProfileSchema>;
