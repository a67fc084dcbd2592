import type { Command } from 'commander';
import type {
  HistoryResponse,
  JournalResponse,
  PointsResponse,
  Snapshot,
} from '../../api/types.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { quote } from '../../core/text.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './ctl-session.js';
import { formatValue, renderAlarms, renderSnapshot, wantsColour } from './render.js';
import { parsePairs } from './words.js';

interface RecordOptions {
  readonly csv?: boolean;
  readonly point?: string;
}

function addRecords(ctl: Command, session: CtlSession): void {
  const withRange = (command: Command): Command =>
    command
      .option('--from <time>', 'an ISO 8601 time')
      .option('--to <time>', 'by default now')
      .option('--csv', 'print CSV');
  const show = async <T>(
    name: string,
    { csv, ...parameters }: RecordOptions,
    rows: (answer: T) => string[][],
  ): Promise<void> => {
    const daemon = await session.daemon();
    if (csv && !session.json)
      process.stdout.write(await daemon.getText(name, { ...parameters, format: 'csv' }));
    else
      session.show(
        await daemon.get<T>(name, parameters),
        (answer) => formatTable(rows(answer)) || 'Nothing recorded.',
      );
  };

  withRange(ctl.command('history <point>'))
    .description("print a point's recorded values, by default the last hour's")
    .option('--max-samples <count>', 'more are averaged')
    .action((point: string, options: RecordOptions) =>
      show<HistoryResponse>('history', { ...options, point }, ({ samples }) =>
        samples.map(({ time, value }) => [time, formatValue(value)]),
      ),
    );

  withRange(ctl.command('journal'))
    .description('print recorded events, alarms and commands')
    .option('--kind <kind>', 'event, alarm or command')
    .option('--subject <id>', 'an antenna, chain, device or alarm')
    .option('--limit <count>', 'the most entries', '50')
    .action((options: RecordOptions) =>
      show<JournalResponse>('journal', options, ({ entries }) =>
        entries.map((entry) => [entry.time, entry.kind, entry.subject, entry.message]).reverse(),
      ),
    );
}

export function addReads(ctl: Command, session: CtlSession): void {
  const state = async (): Promise<Snapshot> => (await session.daemon()).get<Snapshot>('state');

  ctl
    .command('state')
    .alias('status')
    .description('show the station')
    .action(async () =>
      session.show(await state(), (now) => renderSnapshot(now, { colour: wantsColour() })),
    );

  ctl
    .command('watch')
    .description('show the station live; with --json, a line of state each second')
    .action(async () => {
      const { watch } = await import('./watch.js');
      await watch(await session.daemon(), systemClock, session.json);
    });

  ctl
    .command('alarms')
    .description('list the alarms')
    .action(async () =>
      session.show((await state()).alarms, (alarms) =>
        renderAlarms(alarms, { colour: wantsColour() }),
      ),
    );

  ctl
    .command('points [prefix]')
    .description('list every point, or those under a name such as devices.hpa')
    .action(async (prefix: string = '') => {
      const answer = await (await session.daemon()).get<PointsResponse>('points', { prefix });
      if (answer.points.length === 0) {
        throw new BoresightError(
          'not-found',
          `no point begins with ${quote(prefix)}; give none to see all`,
        );
      }
      session.show(answer, ({ points }) =>
        formatTable(
          points.map(({ name, value, unit, quality, settable }) => [
            name,
            settable ? 'settable' : '',
            quality === 'good' ? `${formatValue(value)} ${unit ?? ''}` : `(${quality})`,
          ]),
        ),
      );
    });

  addRecords(ctl, session);

  ctl
    .command('get <query> [key=value...]')
    .description('ask any query of the API; "ctl commands" lists them')
    .action(async (name: string, words: string[]) => {
      const answer = await (await session.daemon()).get(name, parsePairs(words));
      session.show(answer, () => JSON.stringify(answer, null, 2));
    });
}
