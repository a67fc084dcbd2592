// Reports and the hand-over page, for a terminal.
import type {
  AlarmReport,
  Availability,
  HandOver,
  HandOverItem,
  PassReport,
} from '../../api/types.js';
import { durationText, percentText, timeText } from '../../core/html/printable.js';
import { formatTable } from '../output.js';

const figure = (value: number | null): string => String(value ?? '-');

const indented = (rows: readonly string[][]): string =>
  formatTable(rows.map((row) => ['', ...row]));

export function availabilityText(subject: Availability): string {
  const { kind, id, from, to, availabilityPct, upS, downS, plannedS, unknownS, outages } = subject;
  const headline = percentText(availabilityPct) ?? 'never meant to be on the air';
  const times = Object.entries({
    up: upS,
    down: downS,
    'planned off': plannedS,
    unknown: unknownS,
  });
  return [
    `${kind} ${id}: ${headline}, from ${timeText(from)} to ${timeText(to)} UTC`,
    `  ${times.map(([name, lengthS]) => `${name} ${durationText(lengthS)}`).join(', ')}`,
    indented(
      outages.map((outage) => [
        timeText(outage.from),
        timeText(outage.to),
        durationText(outage.durationS),
        outage.category,
        outage.cause,
      ]),
    ) || '  No outage.',
  ].join('\n');
}

export function passesText({ passes }: PassReport): string {
  if (passes.length === 0) return '';
  return formatTable([
    [
      'From, UTC',
      'Length',
      'Antenna',
      'Target',
      'Highest °',
      'Locked %',
      'Mean dBm',
      'RMS error °',
    ],
    ...passes.map((pass) => [
      timeText(pass.from),
      durationText(pass.durationS),
      pass.antenna,
      pass.target,
      ...[pass.maxElDeg, pass.lockedPct, pass.meanLevelDbm, pass.rmsErrorDeg].map(figure),
    ]),
  ]);
}

export const alarmsText = ({ alarms }: AlarmReport): string =>
  formatTable(
    alarms.map(({ count, alarm, severity, last }) => [
      String(count),
      alarm,
      severity ?? '',
      `last ${timeText(last)}`,
    ]),
  );

export function handOverText(handOver: HandOver): string {
  const rowsOf = (items: readonly HandOverItem[]): string[][] =>
    items.map(({ time, subject, text }) => [subject, time === null ? '' : timeText(time), text]);
  const sections = {
    Notes: handOver.notes.map(({ id, time, by, about, text, pinned }) => [
      `${id}${pinned ? ' pinned' : ''}`,
      timeText(time),
      by,
      about === null ? text : `${about}: ${text}`,
    ]),
    Abnormal: rowsOf(handOver.abnormal),
    'Shelved, until': rowsOf(handOver.shelved),
    Held: rowsOf(handOver.held),
    Running: rowsOf(handOver.running),
    Booked: rowsOf(handOver.booked),
  };
  return [
    `${handOver.station} at ${timeText(handOver.time)} UTC`,
    ...Object.entries(sections).map(([title, rows]) => `${title}\n${indented(rows) || '  none'}`),
  ].join('\n\n');
}
