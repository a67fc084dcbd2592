import { type Command, Option } from 'commander';
import { BoresightError } from '../../core/errors.js';
import { readYamlFile } from '../../core/yaml-file.js';
import {
  beamwidthDeg,
  checkDish,
  DEFAULT_EFFICIENCY,
  gainDbi,
  pointingLossDb,
  surfaceLossDb,
} from '../../link/antenna.js';
import { budgetSchema } from '../../link/budget-spec.js';
import { type BudgetLine, linkBudget } from '../../link/budget.js';
import {
  lossyStage,
  noiseDensityDbwHz,
  noiseFigureDb,
  noiseTemperatureK,
  REFERENCE_K,
  systemTemperatureK,
} from '../../link/noise.js';
import { checkFarField, freeSpaceLossDb } from '../../link/path.js';
import { numberIn } from '../options.js';
import { formatTable, print, printJson } from '../output.js';

type Results = Record<string, [label: string, value: number | undefined, unit: string]>;

interface Output {
  json?: boolean;
}

function rowOf({ label, value, unit }: BudgetLine): string[] {
  return [label, value.toFixed(unit === '°' ? 3 : 2).padStart(9), unit];
}

function report(results: Results, { json }: Output): void {
  const known = Object.entries(results).flatMap(([key, [label, value, unit]]) =>
    value === undefined ? [] : { key, label, value, unit },
  );
  if (json) printJson(Object.fromEntries(known.map(({ key, value }) => [key, value])));
  else print(formatTable(known.map(rowOf)));
}

interface AntennaOptions extends Output {
  diameterM: number;
  frequencyMhz: number;
  efficiency: number;
  pointingErrorDeg?: number;
  surfaceRmsMm?: number;
}

function antenna(options: AntennaOptions): void {
  const { diameterM, frequencyMhz, efficiency, pointingErrorDeg, surfaceRmsMm } = options;
  checkDish(diameterM, frequencyMhz);
  const beamDeg = beamwidthDeg(diameterM, frequencyMhz);
  if ((pointingErrorDeg ?? 0) > beamDeg) {
    const problem = `is outside the main lobe: the beam is ${beamDeg.toFixed(3)}° wide`;
    throw new BoresightError('out-of-range', `--pointing-error-deg ${problem}`);
  }
  const pointingDb = pointingErrorDeg && pointingLossDb(pointingErrorDeg, beamDeg);
  const surfaceDb = surfaceRmsMm && surfaceLossDb(surfaceRmsMm, frequencyMhz);
  const results: Results = {
    gainDbi: ['Gain', gainDbi(diameterM, frequencyMhz, efficiency), 'dBi'],
    beamwidthDeg: ['Half-power beamwidth', beamDeg, '°'],
    pointingLossDb: ['Pointing loss', pointingDb, 'dB'],
    surfaceLossDb: ['Surface loss', surfaceDb, 'dB'],
  };
  report(results, options);
}

function path(options: Output & { rangeKm: number; frequencyMhz: number }): void {
  const { rangeKm, frequencyMhz } = options;
  checkFarField(rangeKm, frequencyMhz);
  report({ lossDb: ['Free-space loss', freeSpaceLossDb(rangeKm, frequencyMhz), 'dB'] }, options);
}

interface NoiseOptions extends Output {
  figureDb?: number;
  temperatureK?: number;
  antennaK: number;
  feedLossDb: number;
  feedK: number;
}

function noise(options: NoiseOptions): void {
  const { figureDb, antennaK, feedLossDb, feedK } = options;
  const receiverK = figureDb === undefined ? options.temperatureK : noiseTemperatureK(figureDb);
  if (receiverK === undefined) {
    throw new BoresightError('invalid', "give the receiver's --figure-db or --temperature-k");
  }
  const feed = lossyStage(feedLossDb, feedK);
  const systemK = systemTemperatureK(antennaK, feed, receiverK);
  const results: Results = {
    figureDb: ['Receiver noise figure', noiseFigureDb(receiverK), 'dB'],
    temperatureK: ['Receiver noise', receiverK, 'K'],
    feedNoiseK: ['Feed noise, at its input', feed.noiseTemperatureK, 'K'],
    systemTemperatureK: ['System noise, at the LNA', systemK, 'K'],
    densityDbwHz: ['Noise density', noiseDensityDbwHz(systemK), 'dBW/Hz'],
  };
  report(results, options);
}

function budget(file: string, { json }: Output): void {
  const spec = readYamlFile(file, budgetSchema);
  const result = spec.located(() => linkBudget(spec.value));
  if (json) return printJson(result);
  const sections = { Uplink: result.uplink, Downlink: result.downlink, 'Whole link': result };
  const rows = Object.entries(sections).flatMap(([title, section]) =>
    section
      ? [[], [title], ...section.lines.map((line) => rowOf({ ...line, label: `  ${line.label}` }))]
      : [],
  );
  print(formatTable(rows.slice(1)));
}

export function define(link: Command): void {
  const command = (name: string, summary: string): Command =>
    link.command(name).description(summary).option('--json', 'print JSON');
  const frequency = (): Option =>
    new Option('--frequency-mhz <mhz>', 'in megahertz')
      .argParser(numberIn(10, 300_000))
      .makeOptionMandatory();

  command('antenna', 'gain and beamwidth of a dish')
    .requiredOption('--diameter-m <metres>', 'of the reflector', numberIn(0.05, 500))
    .addOption(frequency())
    .option('--efficiency <share>', '0.6 is 60 %', numberIn(0.01, 1), DEFAULT_EFFICIENCY)
    .option('--pointing-error-deg <deg>', 'also give the loss from this error', numberIn(0, 90))
    .option('--surface-rms-mm <mm>', 'also give the loss from this roughness', numberIn(0, 100))
    .action(antenna);
  command('path', 'free-space loss')
    .requiredOption('--range-km <km>', 'from transmitter to receiver', numberIn(0.001, 1e11))
    .addOption(frequency())
    .action(path);
  command('noise', 'noise figure, temperature and density of a receiving system')
    .addOption(
      new Option('--figure-db <db>', "the receiver's noise figure")
        .argParser(numberIn(0.001, 60))
        .conflicts('temperatureK'),
    )
    .option('--temperature-k <kelvin>', "the receiver's noise temperature", numberIn(0.1, 1e9))
    .option('--antenna-k <kelvin>', "the antenna's noise temperature", numberIn(0, 1e6), 0)
    .option('--feed-loss-db <db>', 'between antenna and receiver', numberIn(0, 100), 0)
    .option('--feed-k <kelvin>', "the feed's physical temperature", numberIn(1, 1000), REFERENCE_K)
    .action(noise);
  command('budget', 'a whole link budget, line by line')
    .argument('<file>', 'YAML; config/link-budget.yaml is an example')
    .action(budget);
}
