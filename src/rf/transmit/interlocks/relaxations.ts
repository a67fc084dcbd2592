import { suggest } from '../../../core/suggest.js';
import { InputError, type KeyPath } from '../../../core/validate.js';
import type { Interlock } from './interlocks.js';
import type { Relaxation } from '../limits-config.js';

/** These guard the equipment and the traffic. All others guard people, or other users of the sky. */
const RELAXABLE = [
  'amplifier-offline',
  'amplifier-fault',
  'temperature',
  'reference-unlocked',
  'converter-fault',
  'converter-muted',
  'modem-fault',
  'modem-muted',
];

/** Applies a chain's `interlocks` key. `own` are the names of its wired inputs. */
export function relaxed(
  interlocks: readonly Interlock[],
  relaxations: Readonly<Record<string, Relaxation>>,
  own: readonly string[],
  path: KeyPath,
): Interlock[] {
  const problems = Object.keys(relaxations)
    .filter((name) => own.includes(name) || !RELAXABLE.includes(name))
    .map((name) => ({
      path: [...path, 'interlocks', name],
      message: interlocks.some((interlock) => interlock.name === name)
        ? `${name} cannot be relaxed; remove this key. These can: ${RELAXABLE.join(', ')}`
        : `there is no such interlock; ${suggest(name, RELAXABLE)}`,
    }));
  if (problems.length > 0) throw new InputError(problems);
  return interlocks.map((interlock) => {
    if (!Object.hasOwn(relaxations, interlock.name)) return interlock;
    const { graceS = 0, alarmOnly, resume } = relaxations[interlock.name] as Relaxation;
    return { ...interlock, graceMs: 1000 * graceS, alarmOnly, passing: resume };
  });
}
