import { InputError, underKey } from '../core/validate.js';
import { watchTravel } from '../sky/travel.js';
import type { Services } from '../operations/interface.js';
import { directoryOf } from '../station/directory.js';
import type { Context } from './context.js';
import type { StationPart } from '../station/types.js';
import { registerScheduleCommands } from './commands.js';
import * as desks from './desk.js'; // deferred
import type { Desk } from './desk.js';
import { neededBy, refuseLossOfTargets, serviceGuard } from './guards.js';
import { addScheduleQueries } from './query.js';
import { ScheduleRunner } from './runner.js';

const TICKS_A_TURN = 5;
/** Half an hour. */
const TICKS_A_SWEEP = 18_000;

function checkSchedule(context: Context, { schedule, targets }: Context['config']): void {
  for (const [antennaId, { targets: wanted }] of Object.entries(schedule)) {
    const antenna = underKey(['schedule', antennaId], () => context.antennas.get(antennaId));
    for (const [id, { mode }] of Object.entries(wanted)) {
      const path = ['schedule', antennaId, 'targets', id];
      underKey(path, () => context.targets.checkName(id, targets));
      if (mode !== 'program' && antenna.receiver === undefined) {
        throw InputError.at([...path, 'mode'], `${antennaId} has no receiver; use program`);
      }
    }
  }
}

/** Keeps each antenna's bookings, tracks its targets' passes unattended, and parks between them. */
export function createSchedule(
  context: Context,
  services: Services,
): StationPart<Context['config']> {
  checkSchedule(context, context.config);
  const all = context.antennas
    .all()
    .map((antenna) => new ScheduleRunner(context, antenna, services));
  const runners = directoryOf('antenna', new Map(all.map((runner) => [runner.antenna.id, runner])));
  const desk = (): Desk => new desks.Desk(context, runners, services);
  registerScheduleCommands(context, desk, services);
  addScheduleQueries(context, runners);
  context.targets.protect((id) => neededBy(runners, 'target', id));
  services.guard(serviceGuard(context, runners, services, (id, by) => desk().stopped(id, by)));
  services.onChange(({ config }) => runners.get(config.antenna).wake());
  context.onClockStep(() => all.forEach((runner) => runner.clockStepped()));
  const hasTravelled = watchTravel(context.site);
  let ticks = 0;
  return {
    start: () => all.forEach((runner) => runner.start()),
    stop: () => all.forEach((runner) => runner.stop()),
    tick() {
      if (ticks % TICKS_A_TURN === 0 && hasTravelled()) all.forEach((runner) => runner.replan());
      // The antennas take turns, so that they do not all plan in one tick.
      for (let i = ticks % TICKS_A_TURN; i < all.length; i += TICKS_A_TURN) all[i]?.tick();
      if (++ticks % TICKS_A_SWEEP === 0) all.forEach(({ progress }) => progress.sweep());
    },
    reconfigure(next) {
      checkSchedule(context, next);
      refuseLossOfTargets(runners, context.config, next);
      return () => all.forEach((runner) => runner.replan());
    },
  };
}
