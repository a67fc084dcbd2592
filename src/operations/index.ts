import type { StationPart } from '../station/types.js';
import type { Context } from './context.js';
import { addReportQueries } from './queries.js';
import { createRecording } from './recording/index.js';
import { addShiftLog } from './shift-log/index.js';

/** The day's work. Each of its parts acts only through the gate, as an operator does. */
export function createOperations(context: Context): StationPart<Context['config']>[] {
  addReportQueries(context);
  addShiftLog(context);
  // Recording comes last, so that it sees what the others have made of this tick.
  return [createRecording(context)];
}
