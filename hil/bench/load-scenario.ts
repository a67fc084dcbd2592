import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { z } from 'zod';
import { BoresightError, messageOf } from '../../src/core/errors.js';
import { packagePath } from '../../src/core/package-files.js';
import { suggest } from '../../src/core/suggest.js';
import { quote } from '../../src/core/text.js';
import { InputError, type KeyPath, type Problem, underKey } from '../../src/core/validate.js';
import { validate } from '../../src/core/validate.js';
import { readYamlFile } from '../../src/core/yaml-file.js';
import { type Scenario, scenarioSchema } from './scenario.js';

export type Keys = Record<string, unknown>;

export interface ScenarioChoices {
  /** Also picks the variant of that name, if there is one. */
  readonly mode?: string | undefined;
  readonly variant?: string | undefined;
  readonly seed?: number | undefined;
  /** Merged in last. */
  readonly overrides?: Keys | undefined;
}

/** One source of keys: a file, or a variant in one. */
interface Layer {
  readonly keys: Keys;
  /** Throws the problem with its place in the source. */
  blame(problem: Problem): never;
}

export const BUILT_IN_FOLDER = packagePath('hil', 'scenarios');
export const YAML_NAME = /\.ya?ml$/i;
const LONGEST_CHAIN = 8;

export const isKeys = (value: unknown): value is Keys =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function builtInScenarios(): string[] {
  return readdirSync(BUILT_IN_FOLDER)
    .filter((file) => YAML_NAME.test(file))
    .map((file) => file.replace(YAML_NAME, ''))
    .sort();
}

function findFile(name: string, folder: string): string {
  const builtIn = builtInScenarios();
  if (builtIn.includes(name)) return join(BUILT_IN_FOLDER, `${name}.yaml`);
  const path = isAbsolute(name) ? name : join(folder, name);
  if (/[./\\]/.test(name) || (existsSync(path) && statSync(path).isFile())) return path;
  const remedy = suggest(name, builtIn);
  throw new BoresightError(
    'not-found',
    `${quote(name)} is no built-in scenario or file; ${remedy}`,
  );
}

/** Sets of keys merge, `null` removes a key, and another `driver` or `orbit` starts afresh. */
export function merge(below: unknown, above: unknown, depth = 0): unknown {
  if (!isKeys(above)) return above;
  if (depth > 32) throw InputError.at([], 'nested more than 32 deep');
  const sameKind = (keys: Keys): boolean =>
    ['driver', 'orbit'].every((key) => above[key] === undefined || above[key] === keys[key]);
  const merged = new Map(isKeys(below) && sameKind(below) ? Object.entries(below) : []);
  for (const [key, value] of Object.entries(above)) {
    if (value === null) merged.delete(key);
    else merged.set(key, merge(merged.get(key), value, depth + 1));
  }
  return Object.fromEntries(merged);
}

function valueAt(keys: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>(
    (at, key) =>
      typeof at === 'object' && at && Object.hasOwn(at, key)
        ? (at as Keys)[String(key)]
        : undefined,
    keys,
  );
}

function plainLayer(keys: Keys): Layer {
  return {
    keys,
    blame(problem) {
      throw new InputError([problem]);
    },
  };
}

function fileLayer(path: string): Layer {
  const file = readYamlFile(path, z.record(z.string(), z.unknown()));
  return {
    keys: file.value,
    blame: (problem) => file.located(() => plainLayer({}).blame(problem)),
  };
}

/** A `station` may name a config file, or one of the examples. That then lies under the scenario. */
function withStationFile(layer: Layer, folder: string): Layer[] {
  const { station, ...others } = layer.keys;
  if (typeof station !== 'string') return [layer];
  const path = /[./\\]/.test(station)
    ? resolve(folder, station)
    : packagePath('config', `${station}.yaml`);
  const config = locate([layer], () => underKey(['station'], () => fileLayer(path)));
  return [
    {
      keys: { station: config.keys },
      blame: (problem) => config.blame({ ...problem, path: problem.path.slice(1) }),
    },
    { ...layer, keys: others },
  ];
}

/** Blames each problem on the topmost layer that holds most of its path. */
function locate<R>(layers: readonly Layer[], work: () => R): R {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lines = error.problems.map((problem) => {
      const reach = ({ keys }: Layer): number =>
        problem.path.findLastIndex(
          (_, at) => valueAt(keys, problem.path.slice(0, at + 1)) !== undefined,
        );
      try {
        return layers.reduce((a, b) => (reach(b) >= reach(a) ? b : a)).blame(problem);
      } catch (located) {
        return messageOf(located);
      }
    });
    throw new BoresightError('invalid', lines.join('\n'));
  }
}

/** A layer and all that it extends, the lowest first. */
function chainOf(layer: Layer, folder: string, length = 1): Layer[] {
  if (layer.keys.extends === undefined) return withStationFile(layer, folder);
  const { path, parent } = locate([layer], () =>
    underKey(['extends'], () => {
      if (length >= LONGEST_CHAIN) {
        throw InputError.at([], `it goes round in a circle, or over ${LONGEST_CHAIN} files deep`);
      }
      const path = findFile(validate(z.string(), layer.keys.extends), folder);
      return { path, parent: fileLayer(path) };
    }),
  );
  return [...chainOf(parent, dirname(path), length + 1), ...withStationFile(layer, folder)];
}

function variantLayer(layer: Layer, variant: string | null): Layer[] {
  const keys = variant === null ? undefined : valueAt(layer.keys, ['variants', variant]);
  if (variant === null || !isKeys(keys)) return [];
  return [{ keys, blame: (p) => layer.blame({ ...p, path: ['variants', variant, ...p.path] }) }];
}

function chooseVariant(whole: Keys, choices: ScenarioChoices): string | null {
  const names = isKeys(whole.variants) ? Object.keys(whole.variants) : [];
  const { variant } = choices;
  if (variant === undefined) {
    return names.find((name) => name === (choices.mode ?? whole.mode ?? 'step')) ?? null;
  }
  if (names.includes(variant)) return variant;
  throw new BoresightError('not-found', `no variant ${quote(variant)}; ${suggest(variant, names)}`);
}

function assemble(name: string, top: Layer, folder: string, choices: ScenarioChoices): Scenario {
  const files = chainOf(top, folder);
  const mergeAll = (layers: readonly Layer[]): Keys =>
    locate(files, () => layers.reduce<unknown>((all, { keys }) => merge(all, keys), {}) as Keys);
  const variant = chooseVariant(mergeAll(files), choices);
  // Other conditions call for other figures, and other words, so neither is inherited.
  const layers = files.flatMap((file) =>
    [file, ...variantLayer(file, variant)].map((layer) =>
      file === files.at(-1)
        ? layer
        : { ...layer, keys: { ...layer.keys, expect: null, description: null } },
    ),
  );
  const { mode, seed, overrides } = choices;
  const namedMode = scenarioSchema.shape.mode.safeParse(variant).data;
  const chosen = { ...(namedMode && { mode: namedMode }), ...(mode && { mode }) };
  layers.push(plainLayer({ ...overrides, ...chosen, ...(seed !== undefined && { seed }) }));
  const located = <R>(work: () => R): R => locate(layers, work);
  const spec = located(() => validate(scenarioSchema, mergeAll(layers)));
  return { name, variant, baseDir: resolve(folder), spec, located };
}

/** `source` is a built-in name, the path of a YAML file, or the keys that such a file holds. */
export function loadScenario(source: string | Keys, choices: ScenarioChoices = {}): Scenario {
  if (typeof source !== 'string') return assemble('scenario', plainLayer(source), '.', choices);
  const path = findFile(source, '.');
  return assemble(basename(path).replace(YAML_NAME, ''), fileLayer(path), dirname(path), choices);
}
