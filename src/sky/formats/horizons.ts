import { quote } from '../../core/text.js';
import { cleanName, type Entry, readEntry, readNumber, RecordError } from './entry.js';
import { cellsOf, delimiterOf, linesOf, type Piece } from './fields.js';
import { timeScaleOf } from './table-header.js';
import { type Sighting, tableOf } from './table.js';
import { timeReader } from './times.js';

export const HORIZONS_MARK = /^[ \t"]*\$\$SOE/m;

const TIME = /^"?(\d{4}-\w{2,3}-\d\d[ T]+[\d:.]+|\d{7}\.\d+)/;

/** Gives the texts of a row's azimuth and elevation. */
function anglesUnder(header: Piece): ((row: Piece) => (string | undefined)[]) | null {
  const delimiter = delimiterOf(header.text);
  if (delimiter) {
    const az = cellsOf(header, delimiter).findIndex((heading) => /^Azi/i.test(heading));
    return az < 0 ? null : (row) => cellsOf(row, delimiter).slice(az, az + 2);
  }
  const heading = /Azi\S*Elev\S*/i.exec(header.text);
  if (!heading) return null;
  const end = heading.index + heading[0].length;
  // Some columns are blank and some hold several numbers, so only its place tells a value.
  return ({ text, line }) => {
    const under = [...text.matchAll(/\S+/g)].filter(
      (word) => word.index < end && word.index + word[0].length > heading.index,
    );
    if (under.length === 2) return under.map((word) => word[0]);
    throw new RecordError(line, 'the row is not aligned with the header; ask for CSV format');
  };
}

function* sightingsOf(rows: readonly Piece[], header: Piece, file: string): Generator<Sighting> {
  const anglesOf = anglesUnder(header);
  if (!anglesOf) {
    const remedy = 'ask for an observer table with quantity 4, apparent azimuth and elevation';
    throw new RecordError(header.line, `this JPL Horizons table has no azimuth; ${remedy}`);
  }
  const heading = /^[^\s,;]+/.exec(header.text)?.[0] ?? '';
  const { count, toUtc } = timeScaleOf(heading);
  if (!toUtc) throw new RecordError(header.line, `the times are ${quote(heading)}; ask for UT`);
  const timeOf = timeReader(file, count);
  for (const row of rows) {
    const { text, line } = row;
    // Horizons says in words where it has left rows out.
    if (text.startsWith('>') || !/\w/.test(text)) continue;
    const [az, el] = anglesOf(row);
    yield {
      line,
      utcMs: toUtc(timeOf(TIME.exec(text)?.[1] ?? text, 'the time', line)),
      azDeg: readNumber(az, 'the azimuth', line),
      elDeg: readNumber(el, 'the elevation', line),
      rangeKm: null,
    };
  }
}

/** An observer table from JPL Horizons, as text or CSV. */
export function readHorizons(text: string): Entry[] {
  const lines = [...linesOf(text)];
  const start = lines.findIndex((row) => HORIZONS_MARK.test(row.text));
  const end = lines.findIndex((row) => row.text.includes('$$EOE'));
  const header = lines.slice(0, start).findLast((row) => /^"?Date_/i.test(row.text));
  const name = cleanName(/^Target body name:([^{\n]*)/m.exec(text)?.[1]);
  const read = (): ReturnType<typeof tableOf> => {
    if (!header) {
      const problem = 'of JPL Horizons, only an observer table with its line of headings is read';
      throw new RecordError(lines[start]?.line ?? 1, problem);
    }
    const rows = lines.slice(start + 1, end < 0 ? undefined : end);
    return tableOf(sightingsOf(rows, header, text), /Azi_*\(a-app/i.test(header.text));
  };
  return [readEntry({ sat: null, name }, read)];
}
