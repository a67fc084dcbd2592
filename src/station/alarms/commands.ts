import { z } from 'zod';
import type { Gate } from '../types.js';
import type { AlarmBoard } from './board.js';

const LONGEST_SHELF_S = 7 * 86_400;
const LONGEST_COMMENT = 500;

export function registerAlarmCommands(gate: Gate, board: AlarmBoard): void {
  const alarm = z.string().max(256);
  gate.register({
    type: 'acknowledge',
    summary: 'Acknowledge an alarm',
    says: ({ alarm: id, comment }) =>
      `acknowledged ${id}${comment ? `, and noted: ${comment}` : ''}`,
    fields: {
      alarm,
      comment: z.string().trim().max(LONGEST_COMMENT).optional().describe('For the shift log'),
    },
    run: ({ alarm: id, comment }, { name }) => board.acknowledge(id, name, comment),
  });
  gate.register({
    type: 'shelve',
    summary: 'Silence an alarm for a time',
    says: ({ alarm: id, durationS }) => `shelved ${id} for ${durationS} s`,
    fields: { alarm, durationS: z.number().min(1).max(LONGEST_SHELF_S).default(3600) },
    run: (command) => board.shelve(command.alarm, command.durationS * 1000),
  });
  gate.register({
    type: 'unshelve',
    summary: 'End the shelving of an alarm',
    says: ({ alarm: id }) => `took ${id} off the shelf`,
    fields: { alarm },
    run: (command) => board.unshelve(command.alarm),
  });
}
