import { z } from 'zod';
import { ROTATOR_MODELS, type RotatorModel } from '../../drivers/rotator/models.js';
import { BoresightError, messageOf } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { quote } from '../core/text.js';
import { idSchema } from '../core/validate.js';
import { parseSiteText } from '../sky/site.js';

export const MODEL_NAMES = [...ROTATOR_MODELS.keys()];

/** CelesTrak's groups, by their names there. */
export const FEEDS: ReadonlyMap<string, string> = new Map([
  ['amateur', 'Amateur radio'],
  ['stations', 'Space stations'],
  ['weather', 'Weather'],
  ['cubesat', 'CubeSats'],
  ['satnogs', 'Heard by SatNOGS'],
]);

export const feedUrl = (group: string): string =>
  `https://celestrak.org/NORAD/elements/gp.php?GROUP=${group}&FORMAT=csv`;

const plain = (name: string): string => name.toLowerCase().replace(/^(yaesu|spid)|[-_ ]/g, '');

export function modelNamed(name: string | undefined): RotatorModel {
  const known = MODEL_NAMES.find((each) => plain(each) === plain(name ?? ''));
  const model = ROTATOR_MODELS.get(known ?? '');
  if (model) return model;
  const problem = name
    ? `there is no rotator ${quote(name)}; ${suggest(name, MODEL_NAMES)}`
    : `name your rotator, one of: ${MODEL_NAMES.join(', ')}`;
  throw new BoresightError('invalid', problem);
}

export const placeSchema = z
  .string()
  .trim()
  .min(1, 'choose one')
  .max(2048)
  .regex(/^\P{Cc}*$/u, 'write it on one line');
export const baudSchema = z.int().min(50).max(4_000_000).optional();

const travel = z.tuple([z.number(), z.number()]).optional();

const site = z.string().transform((text, context) => {
  try {
    return parseSiteText(text);
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
    return z.NEVER;
  }
});

/** What the browser's set-up and `init` both ask. None of it can name a program or a plug-in. */
export const choicesSchema = z.strictObject({
  id: idSchema.default('home'),
  rotator: z.string().max(64).optional(),
  port: placeSchema.optional(),
  baud: baudSchema,
  geometry: z.enum(['az-el', 'x-y', 'hour-angle', 'polar']).optional(),
  /** The travels of the rotator's first and second axis, whatever they turn. */
  azimuth: travel,
  elevation: travel,
  beamwidthDeg: z.number().default(30),
  site: site.optional(),
  gnss: z.strictObject({ port: placeSchema, baud: baudSchema }).optional(),
  /** Names from `FEEDS`, addresses or files. */
  feeds: z.array(placeSchema).max(16).default([]),
  rotctldPort: z.int().min(1).max(65_535).default(4533),
});

export type Choices = z.output<typeof choicesSchema>;
