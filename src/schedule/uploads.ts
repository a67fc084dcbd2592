// Targets that come with a booking, and go once it has ended.
import { BoresightError } from '../core/errors.js';
import { targetSpecShape } from '../sky/target-spec.js';
import type { Source } from '../station/types.js';
import type { Context } from './context.js';

export interface Upload {
  readonly orbit?: string | undefined;
  readonly sat?: string | number | undefined;
}

/** Adds a target that is like the service's own, with its beacon and limits, but for its orbit. */
export async function addUploaded(
  { targets, gate }: Context,
  service: string,
  like: string,
  { orbit, sat }: Upload,
  source: Source,
): Promise<string> {
  const own = Object.entries(targets.get(like).config);
  const kept = own.filter(([key]) => !(key in targetSpecShape) && key !== 'name');
  let number = 1;
  const idOf = (): string => `${service.slice(0, 50)}-orbit-${number}`;
  while (targets.has(idOf())) number++;
  const target = idOf();
  const result = await gate.submit(
    { ...Object.fromEntries(kept), type: 'add-target', target, orbit, sat },
    source,
  );
  if (!result.ok) throw new BoresightError(result.error.code, result.error.message);
  return target;
}
