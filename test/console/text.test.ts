import { expect, test } from 'vitest';
import { reportPage } from '../../src/cli/commission-output.js';
import { samplesOf } from '../../src/console/parts/series.js';
import { idFrom, parseNumber } from '../../src/console/text/parse.js';
import { columnsOf } from '../../src/console/views/commissioning/plot-data.js';
import { idSchema } from '../../src/core/validate.js';

test('a comma in an angle is a decimal one; in a frequency it may be either', () => {
  expect(parseNumber('186,625', true)).toBe(186.625);
  expect(parseNumber('−12,500°', true)).toBe(-12.5);
  expect(parseNumber('14,250')).toBeNull();
  expect(parseNumber('14250,5')).toBe(14250.5);
});

test('a name in any alphabet gives a valid id of its own', () => {
  expect(['ISS (ZARYA)', 'Türksat 4A', 'Экспресс-АМ5', 'Ямал 401'].map(idFrom)).toEqual([
    'iss-zarya',
    'turksat-4a',
    'ekspress-am5',
    'yamal-401',
  ]);
  const ids = [
    '中星 6',
    '亚太 6',
    'نايل سات',
    'Ελλάς',
    'Łącz',
    'я'.repeat(99),
    '星'.repeat(99),
  ].map(idFrom);
  expect(new Set(ids).size).toBe(ids.length);
  for (const id of ids) expect(idSchema.safeParse(id).success, id).toBe(true);
});

test.each([2, 5])("a pattern's envelope, from %i° out, does not cross the main lobe", (fromDeg) => {
  const measured = Array.from({ length: 51 }, (_, n) => [(n - 25) / 5, 40 - Math.abs(n - 25)]);
  const envelope = measured.filter(([deg]) => Math.abs(deg) >= fromDeg);
  const [xs, , drawn] = columnsOf([measured, envelope]);
  expect(xs.filter((_, at) => drawn[at] === null)).toEqual([0]);

  const series = [measured, envelope].map((points) => ({ name: 'n', points }));
  const plots = [{ title: 'Cut', xLabel: 'x', yLabel: 'y', series }];
  const page = reportPage('dish', [['pattern', { figures: [], notes: [], plots }]]);
  expect(page.match(/<polyline class="other"/g)).toHaveLength(2);
});

test('a trend of hourly means is one line, and breaks only where an hour is missing', () => {
  const history = [0, 1, 2, 4, 5].map((hour) => ({ time: `2027-01-01T0${hour}:00:00Z`, value: 1 }));
  expect(samplesOf(history, 800).map(([, value]) => value)).toEqual([1, 1, 1, null, 1, 1]);
});
