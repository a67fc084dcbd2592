import { z } from 'zod';
import { suggest } from '../../core/suggest.js';
import { atMostKeys, idSchema } from '../../core/validate.js';
import { webhookAddressShape } from '../../station/alarms/config.js';

/** What `{name}` may stand for in a program's arguments. */
export const PASS_FACTS = [
  'event',
  'station',
  'antenna',
  'target',
  'sat',
  'aos',
  'downlinkHz',
] as const;
export const PLACEHOLDER = /\{(\w+)\}/g;

const argument = z.union([z.string().max(4096), z.number()]).superRefine((given, context) => {
  const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
  if (String(given).includes('\0')) refuse('remove the null character');
  for (const [, name = ''] of String(given).matchAll(PLACEHOLDER)) {
    if (PASS_FACTS.some((fact) => fact === name)) continue;
    refuse(`a pass has no {${name}}; ${suggest(name, PASS_FACTS)}`);
  }
});

const hookSchema = z
  .strictObject({
    at: z
      .enum(['aos', 'los', 'both', 'during'])
      .describe('`during` runs a program from AOS to LOS'),
    run: z
      .array(argument, 'give a list, such as [rtl_fm, -f, 137.1M]; no shell splits a line')
      .min(1)
      .max(128)
      .optional()
      .describe('A program and its arguments. No shell is used'),
    ...webhookAddressShape,
    antennas: z.array(idSchema).max(64).optional().describe('By default all'),
    targets: z
      .array(z.union([idSchema, z.int()]))
      .max(1000)
      .optional()
      .describe('Ids or catalogue numbers; by default all'),
    timeLimitS: z
      .number()
      .min(0.1)
      .max(86_400)
      .optional()
      .describe('It is ended after this long: by default 60, or 3,600 for `during`'),
  })
  .refine(
    ({ run, url, urlEnv }) => [run, url, urlEnv].filter((way) => way !== undefined).length === 1,
    'give one of run, url and urlEnv',
  )
  .refine(({ at, run }) => at !== 'during' || run !== undefined, {
    path: ['at'],
    error: 'only a program can run during a pass; use both',
  })
  .refine(({ run }) => !run || /^[^{]+$/.test(String(run[0])), {
    path: ['run', 0],
    error: 'name the program itself; only its arguments may depend on the pass',
  });

export const hooksStationShape = {
  hooks: z
    .record(idSchema, hookSchema)
    .check(atMostKeys(32))
    .optional()
    .describe('Programs and webhooks for the start and end of each tracked pass'),
};

export type HookConfig = z.output<typeof hookSchema>;
