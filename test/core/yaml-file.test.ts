import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { BoresightError } from '../../src/core/errors.js';
import { InputError } from '../../src/core/validate.js';
import { parseYaml } from '../../src/core/yaml-file.js';

const schema = z.strictObject({
  site: z.strictObject({ latitudeDeg: z.number().max(90), name: z.string().optional() }),
  modes: z.array(z.enum(['step', 'conical'])).optional(),
});
const parse = (text) => parseYaml(text, 'a.yaml', schema);

test.each([
  ['site:\n  latitude: 1', /a\.yaml:2: site\.latitude: unknown key; did you mean "latitudeDeg"/],
  ['\nsite: {}', /a\.yaml:2: site\.latitudeDeg: missing; add it, as a number/],
  ['site:\n  latitudeDeg: 91', /a\.yaml:2: site\.latitudeDeg: must be at most 90, found 91/],
  ['site:\n  latitudeDeg: 49,52', /:2: site\.latitudeDeg: .*write 49\.52/],
  ['site: { latitudeDeg: 49,52 }', /:1: site\.latitudeDeg: use a decimal point: 49\.52/],
  ['site: { latitudeDeg: 49,05 }', /use a decimal point: 49\.05/],
  ['site: { latitudeDeg: .nan }', /expected a number, found NaN/],
  ['site: { latitudeDeg: 1, name: 7 }', /site\.name: .*put it in quotes/],
  ['site: { latitudeDeg: 1 }\nmodes:\n  - step\n  - conicl', /:4: modes\.1: .*"conical"/],
  ['site:\n  latitudeDeg: 1\n  latitudeDeg: 2', /:3: site\.latitudeDeg: given twice/],
  ['site:\n\tlatitudeDeg: 1', /:2: .*indent with spaces/],
  ['# nothing', /a\.yaml:1: the file is empty/],
  [`site: ${'['.repeat(100_000)}`, /nested more than 32 deep/],
  [`${'- '.repeat(100_000)}x`, /nested more than 32 deep/],
])('%#: a mistake is named with its line, key and remedy', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('a mistake found later is placed too', () => {
  const file = parse('\nsite:\n  latitudeDeg: 1');
  const check = () => {
    throw InputError.at(['site', 'latitudeDeg'], 'in the sea');
  };
  expect(() => file.located(check)).toThrow('a.yaml:3: site.latitudeDeg: in the sea');
});

test('no text gives anything but a value or a plain error', () => {
  const pieces = fc.constantFrom(
    ...'site: |latitudeDeg: |\n|  |- |{|}|[|]|,|&a |*a|<<: |1|"|? |!!set |---'.split('|'),
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 16 }), (parts) => {
      try {
        parse(parts.join(''));
      } catch (error) {
        expect(error).toBeInstanceOf(BoresightError);
      }
    }),
    { numRuns: 2000 },
  );
});
