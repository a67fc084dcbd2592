import { resolve } from 'node:path';
import { clamp, type Direction, wrap180, wrap360 } from '../../src/core/angles.js';
import type { Clock } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { InputError, underKey } from '../../src/core/validate.js';
import type { Site } from '../../src/sky/target.js';
import type { AxisSetup } from './axis.js';
import type { Counts, NominalGeometry, Pedestal } from './pedestal.js';
import type { PlantPlatform } from './platform/platform.js';
import type { Satellite } from './satellites.js';
import type { SunSource } from './sky-view.js';
import type { PlantAntennaSpec } from './spec.js';

const OVERTRAVEL_DEG = 5;
const HALF_SIDEREAL_DAY_MS = 43_082_045;
const POLARISER = { minDeg: -180, maxDeg: 180, speedDegS: 5 };

type Travel = Pick<AxisSetup, 'minDeg' | 'maxDeg' | 'speedDegS'>;
export type NominalAxis = Travel & { readonly offsetDeg: number };

/** What the plant takes from the station's config, unless the scenario says otherwise. */
export interface NominalAntenna {
  readonly beamwidthDeg: number;
  readonly frequencyMHz: number | undefined;
  readonly geometry: NominalGeometry;
  /** The rotator's first axis, whatever the geometry calls it. */
  readonly azimuth: NominalAxis;
  readonly elevation: NominalAxis;
  /** Of a feed that turns. */
  readonly feedOffsetDeg?: number | undefined;
  readonly stow: Direction | undefined;
  readonly stowAxesDeg?: Counts | undefined;
  readonly feed: string;
  /** Of a second, wider beam on the same axis. */
  readonly wideBeamwidthDeg?: number | undefined;
  /** The satellite of an antenna that has no drive. */
  readonly fixedOn?: string | undefined;
}

export interface AntennaSetup {
  readonly clock: Clock;
  readonly elapsedMs: () => number;
  readonly random: Random;
  readonly spec: PlantAntennaSpec;
  readonly nominal: NominalAntenna;
  readonly satellites: readonly Satellite[];
  readonly target: Satellite | null;
  readonly sun: SunSource | null;
  readonly site: Site;
  readonly platform: PlantPlatform | null;
  /** The folder that recordings are found from. */
  readonly baseDir: string;
}

function axisSetup(
  key: 'azimuth' | 'elevation' | 'polarisation',
  spec: PlantAntennaSpec,
  nominal: Travel,
  startDeg: number,
): AxisSetup {
  const given = spec[key];
  const minDeg = given.minDeg ?? nominal.minDeg - OVERTRAVEL_DEG;
  const maxDeg = given.maxDeg ?? nominal.maxDeg + OVERTRAVEL_DEG;
  if (maxDeg < minDeg) throw InputError.at([key, 'maxDeg'], 'must not be below minDeg');
  return {
    ...given,
    minDeg,
    maxDeg,
    speedDegS: given.speedDegS ?? nominal.speedDegS,
    startDeg: given.startDeg ?? clamp(startDeg, nominal.minDeg, nominal.maxDeg),
  };
}

/** Where an installer would leave a fixed dish: halfway between two ends of the daily figure. */
function middleOf(satellite: Satellite): Direction {
  const [now, later] = [satellite.at(0), satellite.at(HALF_SIDEREAL_DAY_MS)];
  const azDeg = wrap360(now.azDeg + wrap180(later.azDeg - now.azDeg) / 2);
  return { azDeg, elDeg: (now.elDeg + later.elDeg) / 2 };
}

/** On the direction that the station is told; stowed for a pass, or with nothing to go by. */
function startOf(
  { target, nominal }: AntennaSetup,
  pedestal: Pedestal,
  onDeck: (direction: Direction) => Direction,
): Counts {
  if (target && nominal.fixedOn !== undefined) return pedestal.countsFor(onDeck(middleOf(target)));
  if (target?.known === undefined || target.setsAtMs !== undefined) {
    const atRest = { azDeg: 0, elDeg: pedestal.isUpright ? 0 : 90 };
    return nominal.stowAxesDeg ?? pedestal.countsFor(nominal.stow ?? atRest);
  }
  const known = typeof target.known === 'string' ? target.at(0) : target.known;
  const [firstDeg, secondDeg] = pedestal.countsFor(onDeck(known));
  const { minDeg } = nominal.azimuth;
  return [pedestal.isUpright ? minDeg + wrap360(firstDeg - minDeg) : firstDeg, secondDeg];
}

export function axisSetupsOf(
  setup: AntennaSetup,
  pedestal: Pedestal,
  onDeck: (direction: Direction) => Direction,
): Record<'az' | 'el' | 'pol', AxisSetup> {
  const { spec, nominal } = setup;
  const [firstDeg, secondDeg] = startOf(setup, pedestal, onDeck);
  return {
    az: axisSetup('azimuth', spec, nominal.azimuth, firstDeg),
    el: axisSetup('elevation', spec, nominal.elevation, secondDeg),
    pol: axisSetup('polarisation', spec, POLARISER, 0),
  };
}

export function readRecorded<Series>(
  { spec, baseDir }: AntennaSetup,
  key: 'levelFile' | 'windFile',
  read: (path: string) => Series,
): Series | undefined {
  const file = spec.recorded[key];
  if (file === undefined) return undefined;
  return underKey(['recorded', key], () => read(resolve(baseDir, file)));
}
