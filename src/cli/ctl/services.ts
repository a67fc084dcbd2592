import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BookingView, ServiceView, StationState } from '../../api/types.js';
import { systemClock } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { quote, readTextFile } from '../../core/text.js';
import { integerIn, numberIn } from '../options.js';
import { formatTable } from '../output.js';
import type { CtlSession } from './session.js';

/** It must fit in one command, with room for the rest. */
const LARGEST_ORBIT_BYTES = 60_000;
const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:\d\d)?$/i;
const MINUTES_MORE = /^\+\d{1,6}$/;

interface BookOptions {
  readonly from?: string;
  readonly to?: string;
  readonly every?: string;
  readonly count?: number;
  readonly until?: string;
  readonly orbit?: string;
}

/** UTC unless it says otherwise. The daemon judges the date. */
function time(text: string): string {
  const [, day, minute, seconds = ':00', zone = 'Z'] = TIME.exec(text) ?? [];
  if (day === undefined)
    throw new InvalidArgumentError('Give a time such as 2027-01-31T18:00, in UTC.');
  return `${day}T${minute}${seconds}${zone.toUpperCase()}`;
}

const shortTime = (iso: string): string => iso.slice(0, 19).replace('T', ' ');

function addServices(ctl: Command, session: CtlSession): void {
  const service = ctl.command('service').description('list, start, stop and save services');
  service
    .command('list', { isDefault: true })
    .description('show each service and its state')
    .action(async () => {
      const daemon = await session.daemon();
      const { services = {} } = await daemon.get<StationState>('state');
      const all = (await daemon.get<ServiceView[]>('services')).map((each) => ({
        ...services[each.id],
        ...each,
      }));
      const rows = all.map(({ id, antenna, target, carriers, state, lineUp, reason }) => [
        id,
        antenna,
        target,
        Object.keys(carriers).join(', '),
        lineUp ? `line-up: ${lineUp.step}` : (state ?? ''),
        reason ?? '',
      ]);
      const heading = ['SERVICE', 'ANTENNA', 'TARGET', 'CHAINS', 'STATE', 'WHY'];
      session.show(all, () =>
        all.length === 0 ? 'No services.' : formatTable([heading, ...rows]),
      );
    });
  for (const [verb, summary] of [
    ['start', 'start a service, in place of any other on its antenna'],
    ['stop', 'mute a service, and stop its antenna'],
    ['remove', 'remove a saved service'],
  ] as const) {
    service
      .command(`${verb} <service>`)
      .description(summary)
      .action((id: string) => session.send({ type: `service-${verb}`, service: id }));
  }
  service
    .command('save <service> <antenna>')
    .description('keep what an antenna and its carriers are doing now as a service')
    .option('--name <text>', 'what the console calls it')
    .option('--replace', 'overwrite a saved service of that id')
    .action((id: string, antenna: string, options: object) =>
      session.send({ type: 'service-save', service: id, antenna, ...options }),
    );
}

function addBookings(ctl: Command, session: CtlSession): void {
  ctl
    .command('book <service>')
    .description('book a service for a span, or without --to for a pass')
    .option('--from <time>', 'by default now', time)
    .option('--to <time>', 'its end: a time, or its length in minutes as +30')
    .addOption(new Option('--every <period>', 'repeat it').choices(['hour', 'day', 'week', 'pass']))
    .option('--count <count>', 'with --every: how many in all', integerIn(1, 10_000))
    .option('--until <time>', 'with --every: the latest start', time)
    .option('--orbit <file>', "elements or an OEM, in place of the service's target")
    .option('--sat <number-or-name>', 'which object of that file')
    .option('--note <text>', 'shown with the booking')
    .action(
      async (service: string, { to: end, every, count, until, orbit, ...rest }: BookOptions) => {
        if (every === undefined && (count ?? until) !== undefined) {
          throw new BoresightError('invalid', '--count and --until need --every');
        }
        const repeat = every && { every, count, until };
        const text = orbit && readTextFile(orbit, LARGEST_ORBIT_BYTES);
        const to = end && (await endTime(end, () => rest.from ?? stationTime(session)));
        await session.send({ type: 'book', service, to, repeat, orbit: text, ...rest });
      },
    );

  const booking = ctl
    .command('booking')
    .alias('bookings')
    .description('list, extend and cancel bookings');
  booking
    .command('list', { isDefault: true })
    .description('show the bookings that have not ended')
    .option('--all', 'also those that have')
    .option('--antenna <id>', "only this antenna's")
    .action(async ({ all, ...filter }: { all?: boolean }) => {
      const listed = (await (await session.daemon()).get<BookingView[]>('bookings', filter)).filter(
        ({ status }) => all ?? (status === 'scheduled' || status === 'active'),
      );
      const rows = listed.map((each) => [
        each.id,
        each.service ?? `(${each.target})`,
        shortTime(each.from),
        shortTime(each.to),
        each.owner ?? '',
        each.status,
        each.problem ?? each.reason ?? each.note ?? '',
      ]);
      const heading = ['BOOKING', 'SERVICE', 'FROM, UTC', 'TO', 'OWNER', 'STATUS', 'NOTE'];
      session.show(listed, () =>
        rows.length === 0 ? 'No bookings.' : formatTable([heading, ...rows]),
      );
    });
  booking
    .command('extend <booking> <until>')
    .description('give a booking a later end: a time, or more minutes as +10')
    .action(async (id: string, until: string) => {
      const to = await endTime(until, () => bookedEnd(session, id));
      await session.send({ type: 'extend-booking', booking: id, to });
    });
  booking
    .command('cancel <booking>')
    .description('cancel a booking, as its owner or an engineer')
    .option('--series', 'also its later repeats')
    .action((id: string, options: object) =>
      session.send({ type: 'cancel-booking', booking: id, ...options }),
    );
  booking
    .command('dismiss <antenna>')
    .description("end the alarm of an antenna's failed bookings")
    .action((antenna: string) => session.send({ type: 'dismiss-bookings', antenna }));
}

/** A time, or for `+10` that many minutes after what `base` gives. */
async function endTime(text: string, base: () => string | Promise<string>): Promise<string> {
  if (TIME.test(text)) return time(text);
  if (!MINUTES_MORE.test(text)) {
    const remedy = 'give a time such as 2027-01-31T18:00, or +10';
    throw new BoresightError('invalid', `${quote(text)}: ${remedy}`);
  }
  const start = await base();
  const endMs = Date.parse(start) + 60_000 * Number(text);
  if (Number.isNaN(endMs)) throw new BoresightError('invalid', `${quote(start)} is not a date`);
  return new Date(endMs).toISOString();
}

async function stationTime(session: CtlSession): Promise<string> {
  const { station } = await (await session.daemon()).get<StationState>('state');
  return station.time ?? new Date(systemClock.utcMs()).toISOString();
}

async function bookedEnd(session: CtlSession, id: string): Promise<string> {
  const bookings = await (await session.daemon()).get<BookingView[]>('bookings');
  const booking = bookings.find((each) => each.id === id);
  if (!booking) throw new BoresightError('not-found', `there is no booking ${quote(id)}`);
  return booking.to;
}

function addLineUp(ctl: Command, session: CtlSession): void {
  const lineUp = ctl
    .command('line-up')
    .description('line a carrier up, step by step; "service stop" ends it');
  lineUp
    .command('start <service>')
    .description('raise a carrier unmodulated and at low power')
    .option('--chain <id>', 'which one, if the service has several')
    .option('--below-db <db>', "how far under the service's level; 10 by default", numberIn(0, 40))
    .option('--reading <point>', 'a point that shows the cross-polar level')
    .option('--manual-cw', 'the source has been set to CW by hand')
    .action((service: string, options: object) =>
      session.send({ type: 'line-up-start', service, ...options }),
    );
  for (const [step, key, argument, summary] of [
    ['feed', 'byDeg', '<by-deg>', 'nudge the feed'],
    ['report', 'isolationDb', '<isolation-db>', "note the satellite operator's figure"],
    ['power', 'byDb', '<by-db>', 'raise or lower the power by one step'],
  ] as const) {
    lineUp
      .command(`${step} <service>`)
      .description(summary)
      .argument(argument, '', numberIn(-100, 100))
      .action((service: string, value: number) =>
        session.send({ type: `line-up-${step}`, service, [key]: value }),
      );
  }
  lineUp
    .command('next <service>')
    .description('go on to the next step; after the last, store the result and mute')
    .option('--stay-on', 'after the last step, start the service and do not mute')
    .action((service: string, options: object) =>
      session.send({ type: 'line-up-next', service, ...options }),
    );
}

export function addServiceCommands(ctl: Command, session: CtlSession): void {
  addServices(ctl, session);
  addBookings(ctl, session);
  addLineUp(ctl, session);
}
