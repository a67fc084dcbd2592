// The reports as pages to print.
import { chartMarkup, type Point } from '../../core/html/chart.js';
import {
  durationText,
  element,
  listing,
  percentText,
  printable,
  timeText,
} from '../../core/html/printable.js';
import type { Availability, Period } from './availability.js';
import {
  type AlarmReport,
  type AvailabilityReport,
  type Heading,
  MOST_PLOTS,
  type Pass,
  type PassReport,
} from './answers.js';

const PERIOD = {
  From: ({ from }: Period) => timeText(from),
  To: ({ to }: Period) => timeText(to),
  Length: ({ durationS }: Period) => durationText(durationS),
};

function* headed(
  title: string,
  { station, from, to }: Heading,
  body: Iterable<string>,
): Generator<string> {
  function* parts(): Generator<string> {
    yield element('p', `${timeText(from)} to ${timeText(to)}. Times are UTC.`);
    yield* body;
  }
  yield* printable(`${title}: ${station}`, parts());
}

function* subjectParts({ kind, id, lostS, outages, unknown }: Availability): Generator<string> {
  yield element('h2', `${kind === 'chain' ? 'Chain' : 'Service'} ${id}`);
  const losses = Object.entries(lostS).filter(([, lengthS]) => lengthS > 0);
  const words = losses.map(([category, lengthS]) => `${category} ${durationText(lengthS)}`);
  if (losses.length > 0) yield element('p', `Time lost: ${words.join(', ')}.`);
  yield* listing(
    outages,
    { ...PERIOD, Category: ({ category }) => category, Cause: ({ cause }) => cause },
    'No outage.',
  );
  if (unknown.length === 0) return;
  yield element('h3', 'Unknown: nothing was recorded');
  yield* listing(unknown, PERIOD, '');
}

function* availabilityParts(subjects: readonly Availability[]): Generator<string> {
  yield* listing(
    subjects,
    {
      Name: ({ kind, id }) => `${id} (${kind})`,
      Availability: ({ availabilityPct }) => percentText(availabilityPct),
      'Of known time': ({ knownAvailabilityPct }) => percentText(knownAvailabilityPct),
      Up: ({ upS }) => durationText(upS),
      Down: ({ downS }) => durationText(downS),
      'Planned off': ({ plannedS }) => durationText(plannedS),
      Unknown: ({ unknownS }) => durationText(unknownS),
    },
    'This station has no chain and no service.',
  );
  yield element(
    'p',
    'Availability is the time up, of the time that it was meant to be on the air. Unknown time never counts as up.',
  );
  for (const subject of subjects) yield* subjectParts(subject);
}

export const availabilityPage = (report: AvailabilityReport): Iterable<string> =>
  headed('Availability', report, availabilityParts(report.subjects));

/** One line for each run of known values. */
function plotMarkup(
  title: string,
  note: string,
  stepS: number,
  values: readonly (number | null)[],
): string {
  const runs: Point[][] = [[]];
  for (const [step, value] of values.entries()) {
    if (value === null) runs.push([]);
    else runs.at(-1)?.push([step * stepS, value]);
  }
  const shapes = runs
    .filter((run) => run.length > 0)
    .map((points) => ({ style: 'line' as const, points }));
  return shapes.length === 0
    ? ''
    : chartMarkup({ title, note, xLabel: 'Seconds into the pass', shapes });
}

function* passParts(passes: readonly Pass[]): Generator<string> {
  yield* listing(
    passes,
    {
      From: PERIOD.From,
      Length: PERIOD.Length,
      Antenna: ({ antenna }) => antenna,
      Target: ({ target }) => target,
      'Highest, °': ({ maxElDeg }) => maxElDeg,
      'First lock': ({ firstLockAfterS: afterS }) =>
        afterS === null ? null : durationText(afterS),
      Locked: ({ lockedS, lockedPct }) =>
        lockedS === null ? null : `${durationText(lockedS)} (${lockedPct} %)`,
      'Mean level, dBm': ({ meanLevelDbm }) => meanLevelDbm,
      'RMS error, °': ({ rmsErrorDeg }) => rmsErrorDeg,
      'Peak error, °': ({ maxErrorDeg }) => maxErrorDeg,
    },
    'No pass was tracked.',
  );
  if (passes.length > MOST_PLOTS) {
    yield element(
      'p',
      `The latest ${MOST_PLOTS} passes are plotted. Choose a shorter range for the others.`,
    );
  }
  for (const { antenna, target, from, plot } of passes.slice(-MOST_PLOTS)) {
    if (plot === undefined) continue;
    const { stepS, levelDbm, errorDeg } = plot;
    yield element('h2', `${target} on ${antenna}, ${timeText(from)}`);
    yield plotMarkup('Level', `dBm, the lowest of each ${stepS} s`, stepS, levelDbm);
    yield plotMarkup('Pointing error', `degrees, the largest of each ${stepS} s`, stepS, errorDeg);
  }
}

export const passPage = (report: PassReport): Iterable<string> =>
  headed('Passes', report, passParts(report.passes));

export const alarmPage = (report: AlarmReport): Iterable<string> =>
  headed(
    'Most frequent alarms',
    report,
    listing(
      report.alarms,
      {
        Raised: ({ count }) => count,
        Alarm: ({ alarm }) => alarm,
        Severity: ({ severity }) => severity,
        Last: ({ last }) => timeText(last),
        'Last message': ({ message }) => message,
      },
      'No alarm was raised.',
    ),
  );
