import { suggest } from '../core/suggest.js';
import { InputError, underKey } from '../core/validate.js';
import { directoryOf } from '../station/directory.js';
import type { Context } from './context.js';
import type { StationPart } from '../station/types.js';
import { registerScheduleCommands } from './commands.js';
import { addScheduleQuery } from './query.js';
import { ScheduleRunner } from './runner.js';

const TICKS_A_TURN = 5;

function checkSchedule({ antennas }: Context, { schedule, targets }: Context['config']): void {
  for (const [antennaId, { targets: wanted }] of Object.entries(schedule)) {
    const antenna = underKey(['schedule', antennaId], () => antennas.get(antennaId));
    for (const [id, { mode }] of Object.entries(wanted)) {
      const path = ['schedule', antennaId, 'targets', id];
      if (!(id in targets)) {
        throw InputError.at(path, `no such target; ${suggest(id, Object.keys(targets))}`);
      }
      if (mode !== 'program' && antenna.receiver === undefined) {
        throw InputError.at([...path, 'mode'], `${antennaId} has no receiver; use program`);
      }
    }
  }
}

/** Tracks the passes of each antenna's targets unattended, and parks between them. */
export function createSchedule(context: Context): StationPart<Context['config']> {
  checkSchedule(context, context.config);
  const all = context.antennas.all().map((antenna) => new ScheduleRunner(context, antenna));
  const runners = directoryOf('antenna', new Map(all.map((runner) => [runner.antenna.id, runner])));
  registerScheduleCommands(context, runners);
  addScheduleQuery(context, runners);
  context.onClockStep(() => all.forEach((runner) => runner.clockStepped()));
  let turn = 0;
  return {
    tick() {
      // The antennas take turns, so that they do not all plan in one tick.
      for (let i = turn; i < all.length; i += TICKS_A_TURN) all[i]?.tick();
      turn = (turn + 1) % TICKS_A_TURN;
    },
    reconfigure(next) {
      checkSchedule(context, next);
      return () => all.forEach((runner) => runner.replan());
    },
  };
}
