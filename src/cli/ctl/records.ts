import { Argument, type Command } from 'commander';
import type {
  AlarmReport,
  Availability,
  AvailabilityReport,
  HandOver,
  HistoryResponse,
  JournalResponse,
  PassReport,
  PositionLog,
} from '../../api/types.js';
import { BoresightError } from '../../core/errors.js';
import { numberIn } from '../options.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';
import { alarmsText, availabilityText, handOverText, passesText } from '../client/records-text.js';
import { formatValue } from '../client/render.js';

/** The options that are left over are the query's parameters. */
type Options = { readonly csv?: boolean; readonly html?: boolean } & Record<
  string,
  string | boolean | undefined
>;

const SHOWN_ENTRIES = '50';

async function show<Answer>(
  session: CtlSession,
  query: string,
  { csv, html, ...rest }: Options,
  asText: (answer: Answer) => string,
): Promise<void> {
  if (csv && html) throw new BoresightError('invalid', 'give --csv or --html, not both');
  const given = Object.entries(rest).filter(([, value]) => value !== undefined);
  const parameters = Object.fromEntries(given) as Record<string, string>;
  const daemon = await session.daemon();
  if ((csv || html) && !session.json) {
    process.stdout.write(
      await daemon.getText(query, { ...parameters, format: csv ? 'csv' : 'html' }),
    );
    return;
  }
  session.show(
    await daemon.get<Answer>(query, parameters),
    (answer) => asText(answer) || 'Nothing recorded.',
  );
}

function positionsText({ entries }: PositionLog): string {
  const heading = [
    'TIME',
    'UNTIL',
    'CHAIN',
    'EVENT',
    'LATITUDE',
    'LONGITUDE',
    'HEADING',
    'MHz',
    'SATELLITE',
  ];
  const rows = entries.map((entry) => {
    const { time, chain, event, latitudeDeg, longitudeDeg, headingDeg, frequencyMHz } = entry;
    const figures = [latitudeDeg, longitudeDeg, headingDeg, frequencyMHz];
    return [time, entry.until, chain, event, ...figures, entry.satellite].map(formatValue);
  });
  return rows.length === 0 ? '' : formatTable([heading, ...rows]);
}

const withRange = (command: Command): Command =>
  command
    .option('--from <time>', 'an ISO 8601 time')
    .option('--to <time>', 'by default now')
    .option('--csv', 'print CSV');

function addHistory(ctl: Command, session: CtlSession): void {
  withRange(ctl.command('history <point>'))
    .description("print a point's recorded values, by default the last hour's")
    .option('--max-samples <count>', 'more are averaged')
    .action((point: string, options: Options) =>
      show<HistoryResponse>(session, 'history', { ...options, point }, ({ samples }) =>
        formatTable(samples.map(({ time, value }) => [time, formatValue(value)])),
      ),
    );

  withRange(ctl.command('journal [words...]'))
    .description('print recorded events, alarms and commands, or those with all of these words')
    .option('--kind <kind>', 'event, alarm or command')
    .option('--subject <id>', 'an antenna, chain, device or alarm')
    .option('--limit <count>', `the most entries; by default ${SHOWN_ENTRIES}, or all as CSV`)
    .action((words: string[], options: Options) => {
      const limit = options.csv && !session.json ? undefined : SHOWN_ENTRIES;
      const asked = { limit, ...options, search: words.join(' ') };
      return show<JournalResponse>(session, 'journal', asked, ({ entries }) =>
        formatTable(
          entries
            .map(({ time, kind, subject, message }) => [time, kind, subject, message])
            .reverse(),
        ),
      );
    });
}

function addReports(ctl: Command, session: CtlSession): void {
  withRange(ctl.command('report'))
    .description('print a report, by default of the last 30 days')
    .addArgument(new Argument('<kind>').choices(['availability', 'passes', 'alarms']))
    .option('--html', 'print a page for a browser or a printer')
    .option('--chain <id>', 'availability of this chain alone')
    .option('--service <id>', 'availability of this service alone')
    .option('--antenna <id>', 'passes of this antenna alone')
    .option('--target <id>', 'passes of this target alone')
    .action((kind: string, options: Options) => {
      if (kind === 'passes') return show<PassReport>(session, 'pass-report', options, passesText);
      if (kind === 'alarms') return show<AlarmReport>(session, 'alarm-report', options, alarmsText);
      if (options.chain !== undefined || options.service !== undefined) {
        return show<Availability>(session, 'availability', options, availabilityText);
      }
      return show<AvailabilityReport>(session, 'availability-report', options, ({ subjects }) =>
        subjects.map(availabilityText).join('\n\n'),
      );
    });
}

function addPositionLog(ctl: Command, session: CtlSession): void {
  withRange(ctl.command('position-log'))
    .description('print where the platform was while it radiated, by default in the last 30 days')
    .option('--chain <id>', 'this chain alone')
    .action((options: Options) => show(session, 'position-log', options, positionsText));
}

function addShiftLog(ctl: Command, session: CtlSession): void {
  ctl
    .command('note <text...>')
    .description('write a note in the shift log')
    .option('--about <id>', 'what it concerns, such as an antenna')
    .option('--pinned', 'keep it on the hand-over page until it is unpinned')
    .action((words: string[], options: object) =>
      session.send({ type: 'note', text: words.join(' '), ...options }),
    );

  ctl
    .command('unpin-note')
    .description('let a pinned note leave the hand-over page')
    .argument('<id>', 'as hand-over lists it', numberIn(1, Number.MAX_SAFE_INTEGER))
    .action((note: number) => session.send({ type: 'unpin-note', note }));

  ctl
    .command('hand-over')
    .description('print the notes, and what is abnormal, shelved, held and booked')
    .option('--hours <count>', 'notes this far back, and bookings this far ahead; by default 24')
    .option('--html', 'print a page for a browser or a printer')
    .action((options: Options) => show<HandOver>(session, 'hand-over', options, handOverText));
}

export function addRecords(ctl: Command, session: CtlSession): void {
  addHistory(ctl, session);
  addReports(ctl, session);
  addPositionLog(ctl, session);
  addShiftLog(ctl, session);
}
