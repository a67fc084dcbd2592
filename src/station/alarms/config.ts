import { z } from 'zod';
import { idSchema } from '../../core/validate.js';

/** The worst first. */
export const SEVERITIES = ['critical', 'major', 'minor', 'warning'] as const;

const limitSchema = z
  .strictObject({
    point: z.string().max(256).describe('Its path in the state, such as devices.hpa.temperatureC'),
    high: z.number().optional().describe('Alarm above this'),
    low: z.number().optional().describe('Alarm below this'),
    equals: z.union([z.boolean(), z.string(), z.number()]).optional().describe('Alarm at this'),
    deadBand: z.number().min(0).default(0).describe('How far back it must come to clear'),
    delayS: z.number().min(0).max(86_400).default(0).describe('How long it must last'),
    severity: z.enum(SEVERITIES).default('minor'),
    action: z.string().max(500).optional().describe('What the operator should do'),
  })
  .refine(
    ({ high, low, equals }) => (high ?? low ?? equals) !== undefined,
    'add high, low or equals',
  )
  .refine(({ high = Infinity, low = -Infinity }) => low < high, {
    path: ['low'],
    error: 'must be below high',
  });

export const webhookAddressShape = {
  url: z.string().optional().describe('Where JSON is posted'),
  urlEnv: z.string().optional().describe('The variable that holds the URL, if that is a secret'),
  tokenEnv: z.string().optional().describe('The variable that holds a bearer token'),
};

const webhookSchema = z
  .strictObject({
    ...webhookAddressShape,
    minSeverity: z.enum(SEVERITIES).default('minor'),
  })
  .refine((hook) => (hook.url === undefined) !== (hook.urlEnv === undefined), 'give url or urlEnv');

export const alarmsStationShape = {
  limits: z.record(idSchema, limitSchema).default({}).describe('Alarm limits on any point'),
  webhooks: z.array(webhookSchema).max(16).default([]),
};

export type LimitConfig = z.output<typeof limitSchema>;
export type WebhookConfig = z.output<typeof webhookSchema>;
