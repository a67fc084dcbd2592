import { z } from 'zod';
import { loginShape } from '../../drivers/snmp/login-keys.js';
import { hostSchema, listenerSchema } from '../core/listener.js';
import { SEVERITIES } from '../station/alarms/config.js';

/** Net-SNMP's branch for private trials. Boresight has no enterprise number of its own. */
export const PROVISIONAL_ENTERPRISE = '8072.9999.9999';

const ENTERPRISE_REMEDY = "give your number from IANA, or in quotes a branch of it: '32473.7'";
const udpPort = z.int().min(0).max(65535).describe('The UDP port');

export const enterpriseSchema = z
  .union(
    [
      z.int(ENTERPRISE_REMEDY).min(1).max(999_999_999),
      z.string().regex(/^[1-9]\d{0,8}(\.(0|[1-9]\d{0,8})){0,5}$/, ENTERPRISE_REMEDY),
    ],
    ENTERPRISE_REMEDY,
  )
  .default(PROVISIONAL_ENTERPRISE)
  .describe('Our objects are under 1.3.6.1.4.1 and this');

const destination = z.strictObject({
  host: z.string().regex(/^[\w.:-]{1,253}$/, 'give a host name or an address, with no port'),
  port: udpPort.min(1).default(162),
  inform: z
    .boolean()
    .optional()
    .describe('Send until it is acknowledged. Always so in version 3, and otherwise off'),
  minSeverity: z.enum(SEVERITIES).default('warning').describe('The mildest alarm that is sent'),
  ...loginShape,
});

const agent = z.strictObject({
  host: hostSchema,
  port: udpPort.default(1161),
  allow: listenerSchema.shape.allow.describe('The only addresses or CIDR networks that may ask'),
  ...loginShape,
  enterprise: enterpriseSchema,
  traps: z.array(destination).max(8).default([]).describe('Where alarms are sent'),
});

const trapListener = z.strictObject({ host: hostSchema, port: udpPort.default(1162) });

export const snmpStationShape = {
  snmp: agent.optional().describe('A read-only SNMP agent'),
  snmpTraps: trapListener.optional().describe('Where traps from SNMP devices are received'),
};

export type AgentConfig = z.output<typeof agent>;
export type DestinationConfig = z.output<typeof destination>;
export type TrapListenerConfig = z.output<typeof trapListener>;
export type SnmpConfig = z.output<z.ZodObject<typeof snmpStationShape>>;
