import type { StationPart } from '../station/types.js';
import { registerCommands } from './commands.js';
import type { Keys } from './config.js';
import type { Context } from './context.js';
import * as gnss from './gnss.js'; // deferred
import type { Platform } from './interface.js';
import * as vehicles from './vehicle.js'; // deferred

/**
 * Built before the targets and the antennas, which rest on it. So the tightest pointing limit of
 * any chain is asked for only once the station runs.
 */
export function createPlatform(
  context: Context,
  pointingLimitDeg: () => number,
): Platform & StationPart<Keys> {
  const { config } = context;
  if (config.gnss) gnss.checkAgainstGnss(context, config.gnss);
  const vehicle =
    config.platform && new vehicles.Vehicle(context, config.platform, pointingLimitDeg);
  registerCommands(context, vehicle);
  return {
    attitude: vehicle,
    start: () => vehicle?.tick(),
    tick: () => vehicle?.tick(),
    reconfigure: (next) => () => vehicle?.reconfigure(next.platform?.parked),
    close: () => Promise.resolve(vehicle?.close()),
  };
}
