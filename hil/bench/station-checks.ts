import type { Station } from '../../src/assembly/types.js';
import { suggest } from '../../src/core/suggest.js';
import { InputError } from '../../src/core/validate.js';
import type { Json } from '../../src/core/values.js';
import type { CommandResult } from '../../src/station/types.js';
import { type Check, compare } from './checks.js';
import type { EventOf } from './event-spec.js';

/** Whether a command was answered as its event expects; `null` where any answer will do. */
export function checkAnswer(
  { command, refused }: EventOf<'command'>,
  result: CommandResult,
): Check | null {
  if (refused === 'maybe') return null;
  return {
    name: `command ${String(command.type)}`,
    passed: result.ok !== refused,
    wanted: refused ? 'refused' : 'accepted',
    found: result.ok ? 'accepted' : `refused: ${result.error.message}`,
  };
}

/** Checks the names in an event now, and gives the way to check the station of the day later. */
export function prepareCheck(event: EventOf<'check'>, station: () => Station): () => Check {
  const { point = '', alarm } = event;
  if (alarm === undefined && !station().points.get(point)) {
    const names = [...station().points.all()].map(({ name }) => name);
    throw InputError.at(['point'], `no such point; ${suggest(point, names)}`);
  }
  const alarms = station().alarms.ids();
  if (alarm !== undefined && !alarms.includes(alarm)) {
    throw InputError.at(['alarm'], `no such alarm; ${suggest(alarm, alarms)}`);
  }
  const read = (): Json =>
    alarm === undefined
      ? (station().points.get(point)?.value ?? null)
      : station()
          .alarms.list()
          .some(({ id, active }) => id === alarm && active);
  return () => compare(alarm ?? point, read(), event);
}
