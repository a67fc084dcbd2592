import { expect, onTestFinished, test } from 'vitest';
import { builtInDrivers, checkConfig, createStation, loadConfig } from '../../src/index.js';
import { scratchFolder } from '../support/program.js';
import { simRig } from '../support/rig.js';

const driver = (name = 'mine', options = '{}') =>
  `{ name: '${name}', summary: '', checkedAgainst: '', options: ${options},
     create: ({ options }) => ({ points: { level: { label: options.label ?? '', type: 'number' } } }) }`;

function configWith(code, { file = 'mine.mjs', plugins = `[./${file}]`, keys = '' } = {}) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const plugin = folder.write(file, code);
  const lines = [
    'station: { id: s, latitudeDeg: 0, longitudeDeg: 0 }',
    `plugins: ${plugins}`,
    `devices: { unit: { driver: mine, port: /dev/null${keys} } }`,
  ];
  return { path: folder.write('station.yaml', lines.join('\n')), baseDir: folder.path, plugin };
}

test.each([
  ['mine.mjs', `export default () => ({ drivers: [${driver()}] })`],
  ['mine.mjs', `export default ${driver()}`],
  ['mine.mjs', `export default [${driver()}]`],
  ['mine.mjs', `\ufeffexport const drivers = [${driver()}]`],
  ['mine.cjs', `module.exports = () => ({ drivers: [${driver()}] })`],
])('the synchronous exports take the plug-in %s, form %#', (file, code) => {
  const { path, baseDir } = configWith(code, { file, plugins: `[./${file}, ${file}]` });
  expect(checkConfig(path).warnings).toEqual([]);
  const station = createStation(loadConfig(path, [...builtInDrivers]).value, { baseDir });
  expect(station.points.get('devices.unit.level')).toBeDefined();
});

test("a plug-in's options are checked like any others", () => {
  const code = `export default ({ z }) => ({ drivers: [${driver('mine', '{ label: z.string() }')}] })`;
  expect(() => checkConfig(configWith(code, { keys: ', lable: x' }).path)).toThrow(
    /station.yaml:3: devices.unit.lable: unknown key; did you mean "label"/,
  );
});

test.each([
  ['', { plugins: '[./other.mjs]' }, /other.mjs does not exist/],
  ['', { plugins: '["https://example.org/a.mjs"]' }, /path of a file on this machine/],
  ['export default (', {}, /mine.mjs.*node --check/],
  ['\nthrow new Error("no licence")', {}, /mine.mjs:2: no licence/],
  ['await 1', {}, /awaits as it loads/],
  ['export default async () => ({})', {}, /must not be async/],
  ['export const other = 1', {}, /must export a function that returns/],
  [`export default { drivers: [{ ...${driver()}, create: 1 }] }`, {}, /drivers.0.create: missing/],
  [`export default ${driver('mine', '{ pollMs: 5 }')}`, {}, /options.pollMs: give a schema/],
  [`export default ${driver('easycomm2')}`, {}, /already a driver "easycomm2"/],
  [
    `export default { drivers: [${driver()}], emulators: [{ driver: 'x', create() {} }] }`,
    {},
    /emulator for "x"/,
  ],
])('a faulty plug-in is named with its cause: %#', (code, how, problem) => {
  const { path } = configWith(code, how);
  expect(() => loadConfig(path)).toThrow(problem);
  expect(() => loadConfig(path)).toThrow(/station.yaml:2: plugins.0: /);
});

test('a scenario says what to do about a driver with no emulator', async () => {
  const { plugin } = configWith(`export default ${driver()}`);
  const station = { plugins: [plugin], devices: { unit: { driver: 'mine' } } };
  await expect(simRig('drift', { station })).rejects.toThrow(/it has no emulator; set/);
});
