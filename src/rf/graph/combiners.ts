import { suggest } from '../../core/suggest.js';
import { InputError } from '../../core/validate.js';
import type { RfConfig } from './types.js';

/** The combiner that each amplifier or combiner feeds. Refuses a loop, and an input used twice. */
export function combinerInputs({ combiners, chains, devices }: RfConfig): Map<string, string> {
  const known = [
    ...Object.values(chains).map(({ amplifier }) => amplifier),
    ...Object.keys(combiners),
  ];
  const next = new Map<string, string>();
  for (const [id, { inputs }] of Object.entries(combiners)) {
    if (Object.hasOwn(devices, id)) {
      throw InputError.at(['combiners', id], `devices.${id} has this name; choose another`);
    }
    inputs.forEach((input, at) => {
      const key = ['combiners', id, 'inputs', at];
      if (!known.includes(input)) {
        const remedy = suggest(input, [...new Set(known)]);
        throw InputError.at(key, `${input} is no combiner, and no chain's amplifier; ${remedy}`);
      }
      const other = next.get(input);
      if (other) throw InputError.at(key, `${input} is already used in combiners.${other}.inputs`);
      next.set(input, id);
    });
  }
  for (const id of Object.keys(combiners)) {
    const passed = combinersAfter(next, id);
    if (!passed.includes(id)) continue;
    const loop = [id, ...passed].map((each) => `combiners.${each}`).join(' feeds ');
    throw InputError.at(['combiners', id, 'inputs'], `this is a loop: ${loop}`);
  }
  return next;
}

export function combinersAfter(next: ReadonlyMap<string, string>, id: string): string[] {
  const passed = new Set<string>();
  for (let at = next.get(id); at !== undefined && !passed.has(at); at = next.get(at))
    passed.add(at);
  return [...passed];
}
