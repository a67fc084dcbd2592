import { existsSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse, stringify } from 'yaml';
import { lineOf } from '../../drivers/driver.js';
import { builtInDrivers } from '../../drivers/index.js';
import type { RotatorModel } from '../../drivers/rotator/models.js';
import { isNetworkPort } from '../../drivers/transport/index.js';
import { parseConfig } from '../assembly/config/load.js';
import type { StationConfig } from '../assembly/config/schema.js';
import { createStation } from '../assembly/station.js';
import { BoresightError, messageOf, systemCodeOf } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { quote } from '../core/text.js';
import { type Choices, FEEDS, feedUrl, modelNamed } from './choices.js';
import { mountLines } from './mount-text.js';

/** What whoever starts the set-up decides, and no page may. */
export interface Housing {
  readonly dataDir?: string | undefined;
  readonly httpPort?: number | undefined;
}

const scalar = (text: string): string =>
  stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();

/** A path in the config counts from the config's folder, and one that was typed from here. */
const lastingPort = (port: string): string =>
  scalar(isNetworkPort(port) || /^COM\d+$/i.test(port) ? port : resolve(port));

function rotorLines(model: RotatorModel, choices: Choices): string[] {
  const port = choices.port ?? model.port ?? '/dev/ttyUSB0';
  const driver = builtInDrivers.find(({ name }) => name === model.driver);
  const baud = choices.baud ?? model.baud ?? (driver && lineOf(driver).baud);
  const advice = isNetworkPort(port) ? '' : ' # names under /dev/serial/by-id/ survive replugging';
  const lines = [`driver: ${model.driver}`, `port: ${lastingPort(port)}${advice}`];
  if (!isNetworkPort(port) || choices.baud) lines.push(`baud: ${baud}`);
  lines.push(...(model.keys ?? []));
  if (!model.gearing) return lines;
  const gearing = stringify(model.gearing).trimEnd().split('\n');
  return [
    ...lines,
    '# EXAMPLES: put in your own addresses and gearing before any move.',
    ...gearing,
  ];
}

export const gnssDriverOn = (port: string): string => (isNetworkPort(port) ? 'gpsd' : 'nmea');

function gnssText({ gnss }: Choices): string {
  if (!gnss) return '';
  const baud = gnss.baud === undefined ? '' : `\n    baud: ${gnss.baud}`;
  return `  gps:
    driver: ${gnssDriverOn(gnss.port)}
    port: ${lastingPort(gnss.port)}${baud}

gnss: { device: gps } # checks the clock and the site
`;
}

function feedLine(feed: string, index: number): string {
  const group = feed.toLowerCase();
  if (FEEDS.has(group)) return `${group}: ${feedUrl(group)}`;
  const isUrl = /^https?:\/\//i.test(feed);
  if (isUrl || existsSync(feed)) return `own-${index + 1}: ${scalar(isUrl ? feed : resolve(feed))}`;
  const remedy = suggest(feed, [...FEEDS.keys()]);
  throw new BoresightError('invalid', `${quote(feed)} is no feed, address or file; ${remedy}`);
}

function catalogueText({ feeds }: Choices): string {
  const comment = '# Any object in these can be tracked or scheduled by its name or number.';
  if (feeds.length === 0) return `${comment}\n# catalogue:\n#   amateur: ${feedUrl('amateur')}`;
  return [`${comment}\ncatalogue:`, ...new Set(feeds.map(feedLine))].join('\n  ');
}

function configText(choices: Choices, { dataDir = './data', httpPort = 8080 }: Housing): string {
  const model = modelNamed(choices.rotator);
  const { latitudeDeg = 0, longitudeDeg = 0, altitudeM = 0 } = choices.site ?? {};
  return `version: 1

station:
  id: ${scalar(choices.id)}
  # North and east are positive.${choices.site ? '' : ' SET THESE before you track a target from here.'}
  latitudeDeg: ${Number(latitudeDeg.toFixed(6))}
  longitudeDeg: ${Number(longitudeDeg.toFixed(6))}
  altitudeM: ${altitudeM}

dataDir: ${scalar(dataDir)} # history and state
http: { port: ${httpPort} } # the console and the API, for this machine only
mqtt: false # { port: 1883 } starts the embedded broker

devices:
  rotor:
    ${rotorLines(model, choices).join('\n    ')}
  # rig: { driver: rigctld, port: 'tcp://127.0.0.1:4532' }
${gnssText(choices)}
antennas:
  main:
    rotator: rotor
    # radio: rig # tuned through each pass, and never keyed
    beamwidthDeg: ${choices.beamwidthDeg} # 30 is a Yagi; for a dish, give diameterM and frequencyMHz instead
    ${mountLines(model, choices).join('\n    ')}
    # For Gpredict, SatDump or SatNOGS. From another machine, add
    # host: 0.0.0.0 and allow: [192.168.1.0/24].
    rotctld: { port: ${choices.rotctldPort} }

${catalogueText(choices)}

targets:
  moon: { body: moon }
  # iss: { sat: 25544, downlinkMHz: 145.8 }
`;
}

/** A commented config for these choices. It throws for any that a station could not run with. */
export function draftConfig(
  choices: Choices,
  housing: Housing = {},
): { text: string; config: StationConfig } {
  const text = configText(choices, housing);
  const config = parseConfig(parse(text));
  // Building the station opens nothing, and finds what the schema alone cannot.
  createStation(config, { baseDir: process.cwd() });
  return { text, config };
}

const WRITE_PROBLEMS: Record<string, string> = {
  EEXIST: 'it exists already; "boresight init --force" replaces it',
  ENOENT: 'no such folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EROFS: 'its folder is read-only',
};

export function saveConfig(path: string, text: string, replace = false): void {
  try {
    writeFileSync(path, text, { flag: replace ? 'w' : 'wx', flush: true });
  } catch (error) {
    const problem = WRITE_PROBLEMS[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new BoresightError('invalid', `${path}: ${problem}`);
  }
}
