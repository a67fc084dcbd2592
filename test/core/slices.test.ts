import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { forEachInSlices, jsonInSlices, packList, unpackList } from '../../src/core/slices.js';
import { InputError } from '../../src/core/validate.js';
import { withYamlFile } from '../../src/core/yaml-aside.js';
import { scratchFolder } from '../support/program.js';

it('lets other work run between slices, but not before the first', async () => {
  const order = [];
  setImmediate(() => order.push('other'));
  await forEachInSlices([1, 2, 3], (item) => order.push(item), 2);
  expect(order).toEqual([1, 2, 'other', 3]);
});

it('gives the same JSON in slices as whole', async () => {
  const property = fc.asyncProperty(
    fc.jsonValue({ maxDepth: 3 }),
    fc.nat(1100),
    async (item, length) => {
      const list = Array(length).fill(item);
      const value = { item, none: undefined, list, deep: { byKey: { ...list } } };
      expect(String(await jsonInSlices(value))).toBe(JSON.stringify(value));
      expect(JSON.stringify(await unpackList(packList(list)))).toBe(JSON.stringify(list));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it.each([1, 2000])('names the line of a mistake after %d lines of YAML', async (lines) => {
  const folder = scratchFolder();
  onTestFinished(() => folder.remove());
  const head = '# a comment\n'.repeat(lines);
  const refuse = async ({ a }) => Promise.reject(InputError.at(['a', 'b'], `not ${a.b}`));
  await expect(withYamlFile(folder.write('x.yaml', `${head}a:\n  b: 7\n`), refuse)).rejects.toThrow(
    `x.yaml:${lines + 2}: a.b: not 7`,
  );
  await expect(withYamlFile(folder.write('x.yaml', `${head}a: 1\na: 2\n`), refuse)).rejects.toThrow(
    `x.yaml:${lines + 2}: a: given twice`,
  );
});
