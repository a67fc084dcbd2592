import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

/** Keys whose value chooses which other keys there are, as `driver` does for a device. */
const SELECTORS = ['driver', 'type', 'orbit'];

function* keysOf(schema, path, whole, entered) {
  if (typeof schema !== 'object' || schema === null) return;
  const within = (inner, innerPath) => keysOf(inner, innerPath, whole, entered);
  if (schema.$ref !== undefined && !entered.includes(schema.$ref)) {
    const steps = schema.$ref.split('/').slice(1);
    const target = steps.reduce((at, step) => at[step], whole);
    yield* keysOf(target, path, whole, [...entered, schema.$ref]);
  }
  for (const form of [schema.anyOf, schema.oneOf, schema.allOf].flatMap((forms) => forms ?? [])) {
    yield* within(form, path);
  }
  for (const value of schema.enum ?? [schema.const]) {
    if (typeof value === 'string') yield `${path} = ${value}`;
  }
  yield* within(schema.items, `${path}[]`);
  yield* within(schema.additionalProperties, `${path}.*`);

  const properties = schema.properties ?? {};
  const selector = SELECTORS.find((key) => properties[key]?.const !== undefined);
  const owner = selector ? `${path}(${properties[selector].const})` : path;
  if (selector) yield owner;
  for (const [key, inner] of Object.entries(properties)) {
    if (key === selector) continue;
    yield `${owner}.${key}`;
    yield* within(inner, `${owner}.${key}`);
  }
}

/** Each key of a JSON Schema as a path after `prefix`, and each word that a key may be set to. */
export function* schemaNames(prefix, schema) {
  for (const path of keysOf(schema, '', schema, [])) yield `${prefix} ${path.replace(/^\./, '')}`;
}

export const jsonSchemaOf = ({ z }, schema) =>
  z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });

export const namesIn = (folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => parse(file).name);

/** The keys of configs and scenarios, and the names of what is built in. */
export async function* fileKeyNames({ root, main, load, library }) {
  const printed = execFileSync(process.execPath, [main, 'schema'], { maxBuffer: 2 ** 26 });
  yield* schemaNames('config', JSON.parse(printed));
  const { scenarioSchema } = await load('hil/bench/scenario.js');
  yield* schemaNames('scenario-key', jsonSchemaOf(library, scenarioSchema));
  for (const name of namesIn(join(root, 'hil/scenarios'))) yield `scenario ${name}`;
  for (const name of namesIn(join(root, 'config/profiles'))) yield `profile ${name}`;
  for (const { name } of library.builtInDrivers) yield `driver ${name}`;
}
