// The reports as CSV. Each has one heading, so that a spreadsheet can sort and sum it.
import type { Cell } from '../../core/values.js';
import type { Availability } from './availability.js';
import type { AlarmReport, PassReport, PositionLog } from './answers.js';

/** A `total` row for each chain or service, and then an `outage` row for each of its outages. */
export function* availabilityRows(subjects: readonly Availability[]): Generator<Cell[]> {
  const totals = [
    'availabilityPct',
    'knownAvailabilityPct',
    'upS',
    'downS',
    'plannedS',
    'unknownS',
  ] as const;
  yield ['row', 'kind', 'id', 'from', 'to', 'durationS', 'category', 'cause', ...totals];
  for (const subject of subjects) {
    const { kind, id } = subject;
    yield [
      'total',
      kind,
      id,
      subject.from,
      subject.to,
      null,
      null,
      null,
      ...totals.map((key) => subject[key]),
    ];
    for (const { from, to, durationS, category, cause } of subject.outages) {
      yield ['outage', kind, id, from, to, durationS, category, cause, ...totals.map(() => null)];
    }
  }
}

const PASS_COLUMNS = [
  'antenna',
  'target',
  'mode',
  'from',
  'to',
  'durationS',
  'maxElDeg',
  'firstLockAfterS',
  'lockedS',
  'lockedPct',
  'meanLevelDbm',
  'minLevelDbm',
  'maxLevelDbm',
  'rmsErrorDeg',
  'maxErrorDeg',
] as const;

export function* passRows({ passes }: PassReport): Generator<Cell[]> {
  yield [...PASS_COLUMNS];
  for (const pass of passes) yield PASS_COLUMNS.map((key) => pass[key]);
}

export function* alarmRows({ alarms }: AlarmReport): Generator<Cell[]> {
  const columns = ['alarm', 'severity', 'count', 'last', 'message'] as const;
  yield [...columns];
  for (const alarm of alarms) yield columns.map((key) => alarm[key]);
}

export function* positionRows({ entries }: PositionLog): Generator<Cell[]> {
  const keys = [
    'time',
    'until',
    'chain',
    'event',
    'latitudeDeg',
    'longitudeDeg',
    'headingDeg',
    'frequencyMHz',
    'eirpDbw',
    'satellite',
  ] as const;
  yield [...keys];
  for (const entry of entries) yield keys.map((key) => entry[key]);
}
