import { z } from 'zod';
import { parseDecimal } from '../../core/text.js';
import { validate } from '../../core/validate.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The JSON Schema of what a caller may send. */
export function inputSchema(fields: z.ZodRawShape): JsonSchema {
  const schema = z.toJSONSchema(z.strictObject(fields), { io: 'input', unrepresentable: 'any' });
  delete schema.$schema;
  return schema;
}

function fromText(text: unknown, schema: JsonSchema | boolean | undefined): unknown {
  if (typeof text !== 'string' || typeof schema !== 'object') return text;
  const types = [schema, ...(schema.anyOf ?? [])].map(({ type }) => type);
  if (types.includes('number') || types.includes('integer')) return parseDecimal(text) ?? text;
  if (types.includes('boolean') && /^(true|false)$/.test(text)) return text === 'true';
  return text;
}

/** Checks a URL's parameters, which are all text. An empty one counts as not given. */
export function parseParameters<Shape extends z.ZodRawShape>(
  fields: Shape,
  given: object,
): z.output<z.ZodObject<Shape>> {
  const { properties = {} } = inputSchema(fields);
  const entries = Object.entries(given)
    .filter(([, text]) => text !== '')
    .map(([key, text]) => [key, fromText(text, properties[key])]);
  return validate(z.strictObject(fields), Object.fromEntries(entries));
}
