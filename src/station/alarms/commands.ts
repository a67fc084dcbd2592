import { z } from 'zod';
import type { Gate } from '../types.js';
import type { AlarmBoard } from './board.js';

const LONGEST_SHELF_S = 7 * 86_400;

export function registerAlarmCommands(gate: Gate, board: AlarmBoard): void {
  const alarm = z.string().max(256);
  gate.register({
    type: 'acknowledge',
    summary: 'Acknowledge an alarm',
    fields: { alarm },
    run: (command) => board.acknowledge(command.alarm),
  });
  gate.register({
    type: 'shelve',
    summary: 'Silence an alarm for a time',
    fields: { alarm, durationS: z.number().min(1).max(LONGEST_SHELF_S).default(3600) },
    run: (command) => board.shelve(command.alarm, command.durationS * 1000),
  });
  gate.register({
    type: 'unshelve',
    summary: 'End the shelving of an alarm',
    fields: { alarm },
    run: (command) => board.unshelve(command.alarm),
  });
}
