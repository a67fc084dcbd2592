import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { BoresightError } from '../../core/errors.js';
import { parseDecimal } from '../../core/text.js';
import { validate } from '../../core/validate.js';
import {
  type Choices,
  choicesSchema,
  FEEDS,
  MODEL_NAMES,
  modelNamed,
} from '../../setup/choices.js';
import { draftConfig, saveConfig } from '../../setup/config-text.js';
import { findRotator } from '../../setup/ports.js';
import { checkAxis, readGnss } from '../../setup/trials.js';
import { interruption } from '../interruption.js';
import { integerIn, numberIn } from '../options.js';
import { print, printJson, printNote } from '../output.js';

interface Flags {
  port?: string;
  baud?: number;
  site?: string;
  gnss?: string;
  feed?: string[];
  checkAxes?: boolean;
  dataDir?: string;
  config: string;
  force?: boolean;
  json?: boolean;
}

function parseTravel(text: string): number[] {
  const ends = text.split(',').map(parseDecimal);
  if (ends.length === 2 && ends.every((deg) => deg !== null)) return ends;
  throw new InvalidArgumentError('Give its two ends in degrees, as in 0,450.');
}

/** Adds what the equipment can say of itself. */
async function withFindings(given: Choices, flags: Flags): Promise<Choices> {
  let choices = given;
  if (choices.rotator === 'find') {
    if (flags.port === undefined) throw new BoresightError('invalid', 'give the --port to look on');
    const { driver, description, baud } = await findRotator(
      flags.port,
      flags.baud,
      interruption().signal,
    );
    printNote(`Found ${description}.`);
    choices = { ...choices, rotator: driver, baud };
  }
  if (flags.gnss === undefined) return choices;
  const { site, baud } = await readGnss(flags.gnss, interruption().signal);
  printNote(`The GNSS receiver is at ${site}.`);
  const fixed = validate(choicesSchema, { site, gnss: { port: flags.gnss, baud } });
  return { ...choices, site: choices.site ?? fixed.site, gnss: fixed.gnss };
}

async function checkAxes(choices: Choices): Promise<void> {
  const { signal } = interruption();
  const hasElevation =
    modelNamed(choices.rotator).elevation !== undefined && choices.geometry !== 'polar';
  for (const axis of hasElevation ? (['azimuth', 'elevation'] as const) : (['azimuth'] as const)) {
    const { name, fromDeg, reachedDeg, way } = await checkAxis(choices, axis, signal);
    printNote(
      `The ${name} went from ${fromDeg}° to ${reachedDeg}°. The antenna should have turned ${way}.`,
    );
  }
}

async function run(rotator: string | undefined, flags: Flags): Promise<void> {
  const { config: path, force } = flags;
  // Before anything is opened or moved.
  if (!force && existsSync(path)) saveConfig(path, '');
  const given = validate(choicesSchema.strip(), {
    ...flags,
    rotator,
    feeds: flags.feed,
    gnss: undefined,
  });
  const choices = await withFindings(given, flags);
  const model = modelNamed(choices.rotator);
  const { text } = draftConfig(choices, { dataDir: flags.dataDir && resolve(flags.dataDir) });
  if (flags.checkAxes) await checkAxes(choices);
  saveConfig(path, text, force);
  if (!choices.site)
    printNote('No --site was given: set latitudeDeg and longitudeDeg in the file.');
  if (model.gearing) printNote('The addresses and gearing in it are examples: put in your own.');
  if (flags.json) return printJson({ config: path, driver: model.driver });
  print(`Wrote ${path}. Check the travel in it, then: boresight run -c ${path}`);
  print(
    `The rotctld port is then localhost:${choices.rotctldPort}, and the console http://localhost:8080`,
  );
}

export function define(command: Command): void {
  const feeds = `${[...FEEDS.keys()].join(', ')}, an address or a file; repeatable`;
  command
    .argument('[rotator]', `${MODEL_NAMES.join(', ')}; or find, to ask the port`)
    .option('--port <port>', 'its serial port, or tcp://HOST:PORT (default: /dev/ttyUSB0)')
    .option('--baud <rate>', 'if not the usual one for that rotator', integerIn(50, 4_000_000))
    .option('--geometry <kind>', 'az-el (the default), x-y, hour-angle or polar')
    .option('--azimuth <min,max>', "its first axis's travel, if not the usual one", parseTravel)
    .option('--elevation <min,max>', "its second axis's travel, if not the usual one", parseTravel)
    .option('--beamwidth-deg <deg>', 'of the antenna (default: 30)', numberIn(0.01, 180))
    .option('--check-axes', 'move each axis by 6 degrees before writing the file')
    .option('--site <lat,lon,alt>', 'degrees north, degrees east, metres; or a locator')
    .option('--gnss <port>', "take the site from this receiver, or from gpsd's tcp://HOST:PORT")
    .option('--feed <feed>', feeds, (feed, earlier: string[] = []) => [...earlier, feed])
    .option(
      '--rotctld-port <port>',
      'for other tracking programs (default: 4533)',
      integerIn(1, 65_535),
    )
    .option('--data-dir <folder>', 'for history and state (default: data, beside the file)')
    .option('--id <name>', "the station's name", 'home')
    .option('-c, --config <file>', 'the file to write', 'station.yaml')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print the result as JSON')
    .action(run);
}
