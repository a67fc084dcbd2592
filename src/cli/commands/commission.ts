import type { Command } from 'commander';
import { OutputFile } from '../../../hil/bench/output-file.js';
import { sleep, systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import type { CommissioningView, RunView } from '../../commissioning/view.js';
import { CtlSession } from '../ctl/session.js';
import { type Daemon, DEFAULT_URL, errorOf } from '../client/daemon.js';
import { reportPage, reportText, viewText } from '../commission-output.js';
import { interruption } from '../interruption.js';
import { integerIn, numberIn } from '../options.js';
import { printNote } from '../output.js';

const POLL_MS = 500;

const EXAMPLES = `
A procedure mutes the antenna's transmitters and moves it. Ctrl-C aborts it.

Examples:
  boresight commission north dish --plot north.html
  boresight commission accept dish
  boresight commission pointing dish astra hotbird sun --accept
  boresight commission g-over-t dish --flux-sfu 310`;

interface RunOptions {
  readonly plot?: string;
  readonly accept?: boolean;
  readonly [field: string]: unknown;
}

async function send(daemon: Daemon, command: object): Promise<void> {
  const result = await daemon.command(command);
  if (!result.ok) throw errorOf(result);
  if (result.warning !== undefined) printNote(`Warning: ${result.warning}`);
}

const viewOf = (daemon: Daemon, antenna: string): Promise<CommissioningView> =>
  daemon.get('commissioning', { antenna });

/** Shows progress until the run ends. */
async function attend(daemon: Daemon, antenna: string, interrupted: AbortSignal): Promise<RunView> {
  let shown = '';
  for (;;) {
    if (interrupted.aborted) await send(daemon, { type: 'commission-abort', antenna });
    const { run } = await viewOf(daemon, antenna);
    if (run === null)
      throw new BoresightError('refused', 'the daemon restarted; nothing was stored');
    if (run.state !== 'running') return run;
    const line = `${String(10 * Math.floor(run.progressPct / 10)).padStart(3)} %  ${run.step}`;
    if (line !== shown) printNote(line);
    shown = line;
    await sleep(systemClock, POLL_MS);
  }
}

async function runProcedure(
  session: CtlSession,
  procedure: string,
  antenna: string,
  { plot, accept, ...fields }: RunOptions,
): Promise<void> {
  const daemon = await session.daemon();
  const file = plot === undefined ? undefined : new OutputFile(plot);
  const { signal } = interruption();
  await send(daemon, { type: `commission-${procedure}`, antenna, ...fields });
  const run = await attend(daemon, antenna, signal);
  const { report } = run;
  if (report === null)
    throw new BoresightError('refused', `Stopped, and nothing was stored: ${run.reason}`);
  file?.close(reportPage(antenna, [[procedure, report]]));
  if (accept) await send(daemon, { type: 'commission-accept', antenna });
  session.show({ ...run, state: accept ? 'accepted' : run.state }, () => reportText(report));
  printNote(
    accept ? 'Accepted.' : `Nothing is stored until: boresight commission accept ${antenna}`,
  );
}

function addProcedures(commission: Command, session: CtlSession): void {
  const procedure = (name: string, summary: string): Command =>
    commission
      .command(name)
      .description(summary)
      .argument('<antenna>')
      .option('--plot <file>', 'write the result and its plots as one HTML page')
      .option('--accept', 'store the result at once')
      .option('--discard', 'drop an earlier result that has not been accepted')
      .action((antenna: string, options: RunOptions) =>
        runProcedure(session, name, antenna, options),
      );
  const measurement = (name: string, summary: string): Command =>
    procedure(name, summary).option(
      '--dwell-s <s>',
      'time over which each level is averaged (1)',
      numberIn(0.2, 60),
    );

  measurement('north', 'sweep for the Sun, to find north on a newly installed mount').option(
    '--span-deg <deg>',
    'width of the sweep (360)',
    numberIn(2, 360),
  );
  measurement('pointing', 'peak on satellites or the Sun, and fit the pointing model')
    .argument('<targets...>', 'targets of the config, or "sun"')
    .option('--rounds <n>', 'how often to peak on each (1)', integerIn(1, 100))
    .option('--interval-s <s>', 'time from one round to the next (1800)', numberIn(0, 86_400))
    .option('--search-deg <deg>', 'how far from its place to look for each', numberIn(0.001, 45))
    .option('--fresh', 'leave out the peaks that were accepted before')
    .action((antenna: string, targets: string[], options: RunOptions) =>
      runProcedure(session, 'pointing', antenna, { ...options, targets }),
    );
  measurement('pattern', 'cut the pattern on a beacon, for beamwidth and sidelobes')
    .argument('<target>')
    .option('--span-deg <deg>', 'how far to each side of the peak', numberIn(0.001, 80))
    .option('--gain-dbi <dbi>', 'peak gain, for the sidelobe envelope', numberIn(0, 90))
    .action((antenna: string, target: string, options: RunOptions) =>
      runProcedure(session, 'pattern', antenna, { ...options, target }),
    );
  measurement('g-over-t', 'measure G/T by the Y-factor on the Sun')
    .requiredOption(
      '--flux-sfu <sfu>',
      "today's solar flux at the frequency of the measurement",
      numberIn(1, 20_000),
    )
    .option('--frequency-mhz <mhz>', "by default the antenna's", numberIn(30, 300_000))
    .option('--atmosphere-db <db>', 'loss along the path (0)', numberIn(0, 10))
    .action((antenna: string, { frequencyMhz, ...options }: RunOptions) =>
      runProcedure(session, 'g-over-t', antenna, { ...options, frequencyMHz: frequencyMhz }),
    );
  procedure('axes', 'measure the speed and the backlash of each axis');
}

export function define(commission: Command): void {
  commission
    .enablePositionalOptions(false)
    .configureHelp({ showGlobalOptions: true })
    .option('--url <url>', `the daemon; by default BORESIGHT_URL, or ${DEFAULT_URL}`)
    .option('-c, --config <file>', 'find the daemon from its config')
    .option('--token-file <file>', "a file that holds an engineer's token; or set BORESIGHT_TOKEN")
    .option('--ca <file>', "the daemon's certificate or its authority, as PEM")
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES);
  const session = new CtlSession(commission);
  addProcedures(commission, session);
  for (const [name, summary] of [
    ['accept', 'store the last result, and use its pointing model if it has one'],
    ['abort', 'end a procedure, or discard its result'],
    ['clear', 'forget the pointing model and its peaks'],
  ] as const) {
    commission
      .command(name)
      .description(summary)
      .argument('<antenna>')
      .action((antenna: string) => session.send({ type: `commission-${name}`, antenna }));
  }
  commission
    .command('show')
    .description('show the pointing model, the accepted results and the last procedure')
    .argument('<antenna>')
    .option('--plot <file>', 'write them as one HTML page')
    .action(async (antenna: string, { plot }: RunOptions) => {
      const view = await viewOf(await session.daemon(), antenna);
      session.show(view, viewText);
      if (plot === undefined) return;
      const waiting = view.run?.state === 'finished' && view.run.report;
      const reports = Object.entries(view.accepted);
      const all = waiting
        ? [[`${view.run?.procedure}, not yet accepted`, waiting] as const, ...reports]
        : reports;
      new OutputFile(plot).close(reportPage(antenna, all));
    });
}
