import type { StationPart } from '../station/types.js';
import { registerCommands } from './commands.js';
import type { Context, Keys } from './context.js';
import * as deck from './deck.js'; // deferred
import type { Platform } from './interface.js';

/** Built before the targets and the antennas, which rest on it. */
export function createPlatform(context: Context): Platform & StationPart<Keys> {
  const config = context.config.platform;
  const attitude = config && new deck.Deck(context, config);
  registerCommands(context, attitude);
  return {
    attitude,
    tick: () => attitude?.show(),
    reconfigure: (next) => () => attitude?.reconfigure(next.platform?.parked),
    close: () => Promise.resolve(attitude?.close()),
  };
}
