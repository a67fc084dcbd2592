import type { VNode } from 'preact';
import type { JournalEntry, Json } from '../../api/types.js';
import { subjectOf } from '../text/conditions.js';
import { capital, dateOf, timeOf, words } from '../text/format.js';
import { Icon } from './icon.js';

interface CommandData {
  readonly ok?: boolean;
  readonly command?: Record<string, Json> | null;
}

const UNSAID = new Set(['type', 'id', 'expires', 'antenna', 'chain', 'device', 'alarm']);

/** The keys of a command from a history of format 1, whose message leaves them out. */
function detailOf({ kind, type, message, data }: JournalEntry): string {
  const isTerse = kind === 'command' && message.startsWith(`${type} from `);
  const command = isTerse ? (data as CommandData | undefined)?.command : null;
  if (typeof command !== 'object' || command === null) return '';
  return Object.entries(command)
    .filter(([key]) => !UNSAID.has(key))
    .map(([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(', ');
}

/** Without the subject in front, which has a column of its own. */
function messageOf({ subject, message }: JournalEntry): string {
  if (message.startsWith(`${subject}: `)) return capital(message.slice(subject.length + 2));
  return message;
}

const isAbnormal = ({ type, data }: JournalEntry): boolean =>
  type === 'raised' || (data as CommandData | undefined)?.ok === false;

/** `brief` leaves out the date and the kind. */
export function JournalList({
  entries,
  brief,
}: {
  entries: readonly JournalEntry[];
  brief?: boolean;
}): VNode {
  return (
    <ol class={brief ? 'journal brief' : 'journal'}>
      {entries.map((entry, at) => (
        <li key={at}>
          <time dateTime={entry.time}>
            {!brief && `${dateOf(entry.time)} `}
            {timeOf(entry.time)}
          </time>
          {!brief && <span class="kind">{words(entry.kind)}</span>}
          <b class="subject">{brief ? subjectOf(entry.subject) : entry.subject}</b>
          <span class="message">
            {isAbnormal(entry) && <Icon name="caution" />}
            {messageOf(entry)}
            {!brief && detailOf(entry) && <small> · {detailOf(entry)}</small>}
          </span>
        </li>
      ))}
    </ol>
  );
}
