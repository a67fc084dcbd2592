import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { parse, stringify } from 'yaml';
import { lineOf } from '../../../drivers/driver.js';
import { builtInDrivers } from '../../../drivers/index.js';
import { ROTATOR_MODELS, type RotatorModel } from '../../../drivers/rotator/models.js';
import { isNetworkPort } from '../../../drivers/transport/index.js';
import { BoresightError, messageOf, systemCodeOf } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import type { Site } from '../../sky/target.js';
import { parseConfig } from '../../assembly/config/load.js';
import { createStation } from '../../assembly/station.js';
import { integerIn } from '../options.js';
import { print, printJson, printNote } from '../output.js';
import { parseSite } from '../sky-options.js';

const NAMES = [...ROTATOR_MODELS.keys()];
const NOWHERE: Site = { latitudeDeg: 0, longitudeDeg: 0, altitudeM: 0 };

interface Flags {
  port?: string;
  baud?: number;
  site?: Site;
  id: string;
  config: string;
  force?: boolean;
  json?: boolean;
}

const plain = (name: string): string => name.toLowerCase().replace(/^(yaesu|spid)|[-_ ]/g, '');
const scalar = (text: string): string =>
  stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();

function modelNamed(name: string | undefined): RotatorModel {
  const model = ROTATOR_MODELS.get(NAMES.find((known) => plain(known) === plain(name ?? '')) ?? '');
  if (model) return model;
  const problem =
    name === undefined
      ? `name your rotator, one of: ${NAMES.join(', ')}`
      : `there is no rotator ${quote(name)}; ${suggest(name, NAMES)}`;
  throw new BoresightError('invalid', problem);
}

function deviceLines(model: RotatorModel, flags: Flags): string[] {
  const port = flags.port ?? model.port ?? '/dev/ttyUSB0';
  const driver = builtInDrivers.find(({ name }) => name === model.driver);
  const baud = flags.baud ?? model.baud ?? (driver && lineOf(driver).baud);
  const lines = [`driver: ${model.driver}`];
  if (isNetworkPort(port)) lines.push(`port: ${scalar(port)}`);
  else {
    // A path in the config counts from the config's folder, and one that was typed from here.
    const path = /^COM\d+$/i.test(port) ? port : resolve(port);
    lines.push(`port: ${scalar(path)} # names under /dev/serial/by-id/ survive replugging`);
  }
  if (!isNetworkPort(port) || flags.baud) lines.push(`baud: ${baud}`);
  lines.push(...(model.keys ?? []));
  if (!model.gearing) return lines;
  const gearing = stringify(model.gearing).trimEnd().split('\n');
  return [
    ...lines,
    '# EXAMPLES: put in your own addresses and gearing before any move.',
    ...gearing,
  ];
}

function configText(model: RotatorModel, flags: Flags): string {
  const { latitudeDeg, longitudeDeg, altitudeM } = flags.site ?? NOWHERE;
  const axis = ([minDeg, maxDeg, speedDegS]: RotatorModel['azimuth']): string =>
    `{ minDeg: ${minDeg}, maxDeg: ${maxDeg}, speedDegS: ${speedDegS} }`;
  return `version: 1

station:
  id: ${scalar(flags.id)}
  # North and east are positive.${flags.site ? '' : ' SET THESE before you track a target from here.'}
  latitudeDeg: ${latitudeDeg}
  longitudeDeg: ${longitudeDeg}
  altitudeM: ${altitudeM}

dataDir: ./data # history and state
http: { port: 8080 } # the console and the API, for this machine only
mqtt: false # { port: 1883 } starts the embedded broker

devices:
  rotor:
    ${deviceLines(model, flags).join('\n    ')}

antennas:
  main:
    rotator: rotor
    beamwidthDeg: 30 # a Yagi; for a dish, give diameterM and frequencyMHz instead
    # Travel as the rotator counts it. Widen or narrow it to what your cables allow.
    # If its zero is not north, add offsetDeg: the true azimuth when it reads 0.
    azimuth: ${axis(model.azimuth)}
    elevation: ${model.elevation ? axis(model.elevation) : '{ minDeg: 0, maxDeg: 0 } # no such axis'}
    stow: { azDeg: 180, elDeg: 0 } # where "park" goes
    # For Gpredict, SatDump or SatNOGS. From another machine, add
    # host: 0.0.0.0 and allow: [192.168.1.0/24].
    rotctld: { port: 4533 }

targets:
  moon: { body: moon }
  # iss: { elements: ./stations.tle, sat: 25544 }
`;
}

function save(text: string, { config: path, force }: Flags): void {
  try {
    writeFileSync(path, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    const problems: Record<string, string> = {
      EEXIST: 'it exists already; add --force to replace it',
      ENOENT: 'no such folder',
      EISDIR: 'this is a folder, not a file',
      EACCES: 'permission denied',
    };
    const problem = problems[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new BoresightError('invalid', `${path}: ${problem}`);
  }
}

function run(name: string | undefined, flags: Flags): void {
  const model = modelNamed(name);
  const text = configText(model, flags);
  // Building the station opens nothing, and finds any flag that the config cannot take.
  createStation(parseConfig(parse(text)), { baseDir: process.cwd() });
  save(text, flags);
  if (!flags.site) printNote('No --site was given: set latitudeDeg and longitudeDeg in the file.');
  if (model.gearing) printNote('The addresses and gearing in it are examples: put in your own.');
  if (flags.json) return printJson({ config: flags.config, driver: model.driver });
  print(`Wrote ${flags.config}. Check the travel in it, then: boresight run -c ${flags.config}`);
  print('The rotctld port is then localhost:4533, and the console http://localhost:8080');
}

export function define(command: Command): void {
  command
    .argument('[rotator]', NAMES.join(', '))
    .option('--port <port>', 'its serial port, or tcp://HOST:PORT (default: /dev/ttyUSB0)')
    .option('--baud <rate>', 'if not the usual one for that rotator', integerIn(50, 4_000_000))
    .option('--site <lat,lon,alt>', 'degrees north, degrees east, metres', parseSite)
    .option('--id <name>', "the station's name", 'home')
    .option('-c, --config <file>', 'the file to write', 'station.yaml')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print the result as JSON')
    .action(run);
}
