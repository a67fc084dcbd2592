import type { StationPart } from '../station/types.js';
import type { Context } from './context.js';

/** The day's work. Each of its parts acts only through the gate, as an operator does. */
export function createOperations(_context: Context): StationPart<Context['config']>[] {
  return [];
}
