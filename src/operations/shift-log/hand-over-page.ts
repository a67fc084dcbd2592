import { element, listing, printable, timeText } from '../../core/html/printable.js';
import type { HandOver, Item } from './hand-over.js';

function* section(title: string, items: readonly Item[], timeHeading?: string): Generator<string> {
  const timeOf = ({ time }: Item): string | null => time && timeText(time);
  yield element('h2', title);
  yield* listing(
    items,
    {
      ...(timeHeading !== undefined && { [timeHeading]: timeOf }),
      What: ({ subject }) => subject,
      State: ({ text }) => text,
    },
    'Nothing.',
  );
}

function* parts(handOver: HandOver): Generator<string> {
  const { time, hours } = handOver;
  yield element(
    'p',
    `At ${timeText(time)}, with ${hours} h of notes and of bookings. Times are UTC.`,
  );
  yield element('h2', 'Notes');
  yield* listing(
    handOver.notes,
    {
      Time: (note) => timeText(note.time) + (note.pinned ? '\npinned' : ''),
      By: ({ by }) => by,
      About: ({ about }) => about,
      Note: ({ text }) => text,
    },
    'None.',
  );
  yield* section('Abnormal', handOver.abnormal, 'Since');
  yield* section('Shelved', handOver.shelved, 'Until');
  yield* section('Held', handOver.held);
  yield* section('Running', handOver.running);
  yield* section('Booked', handOver.booked, 'From');
}

export const handOverPage = (handOver: HandOver): Iterable<string> =>
  printable(`Hand-over: ${handOver.station}`, parts(handOver));
