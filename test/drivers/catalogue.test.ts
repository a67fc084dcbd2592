import { expect, it } from 'vitest';
import { whenUsed } from '../../drivers/driver.js';
import { builtInDrivers } from '../../drivers/index.js';

const files = import.meta.glob('../../drivers/**/*.ts', { eager: false });

it('lists each driver under its own name, with all that it defines', async () => {
  const paths = Object.keys(files).filter((path) => !/worker|index/.test(path));
  const modules = await Promise.all(paths.map((path) => files[path]()));
  const defined = modules
    .flatMap(Object.values)
    .filter((each) => each?.checkedAgainst && each.name);
  const byName = (list) => Object.fromEntries(list.map((each) => [each.name, { ...each }]));
  expect(byName(builtInDrivers)).toEqual(byName(defined));
});

it('asks for no more than the name until more is needed', () => {
  const driver = whenUsed('mine', () => {
    throw new Error('loaded');
  });
  expect(driver.name).toBe('mine');
  expect(() => driver.options).toThrow('loaded');
});
