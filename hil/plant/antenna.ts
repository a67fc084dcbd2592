import { resolve } from 'node:path';
import { clamp, type Direction, separationDeg, wrap180, wrap360 } from '../../src/core/angles.js';
import type { Clock } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { InputError, underKey } from '../../src/core/validate.js';
import { fromDb, toDb } from '../../src/link/units.js';
import { refractionDeg } from '../../src/sky/refraction.js';
import { type Alignment, createAlignment } from './alignment.js';
import { PlantAxis, type AxisSetup } from './axis.js';
import { Beacon } from './beacon.js';
import { type Bending, createBending } from './bending.js';
import { isSwitched, LOBE_DWELL_MS } from './feeds.js';
import type { TrueAxis } from './measured-axis.js';
import type { MountModel } from './models.js';
import { createPattern } from './pattern.js';
import { readLevelSeries, readWindSeries } from './recorded-series.js';
import type { Satellite } from './satellites.js';
import { SkyView, type SunSource } from './sky-view.js';
import { pick, type PlantAntennaSpec } from './spec.js';
import { Weather } from './weather.js';

const OVERTRAVEL_DEG = 5;
const HALF_SIDEREAL_DAY_MS = 43_082_045;
const POLARISER = { minDeg: -180, maxDeg: 180, speedDegS: 5 };

type Travel = Pick<AxisSetup, 'minDeg' | 'maxDeg' | 'speedDegS'>;

/** What the plant takes from the station's config, unless the scenario says otherwise. */
export interface NominalAntenna {
  readonly beamwidthDeg: number;
  readonly frequencyMHz: number | undefined;
  readonly azimuth: Travel;
  readonly elevation: Travel;
  readonly stow: Direction | undefined;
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
function startOf({ target, nominal }: AntennaSetup): Direction {
  if (target && nominal.fixedOn !== undefined) return middleOf(target);
  if (target?.known === undefined || target.setsAtMs !== undefined) {
    return nominal.stow ?? { azDeg: 0, elDeg: 0 };
  }
  const known = typeof target.known === 'string' ? target.at(0) : target.known;
  const { minDeg } = nominal.azimuth;
  return { azDeg: minDeg + wrap360(known.azDeg - minDeg), elDeg: known.elDeg };
}

function readRecorded<Series>(
  { spec, baseDir }: AntennaSetup,
  key: 'levelFile' | 'windFile',
  read: (path: string) => Series,
): Series | undefined {
  const file = spec.recorded[key];
  if (file === undefined) return undefined;
  return underKey(['recorded', key], () => read(resolve(baseDir, file)));
}

/** One antenna as it really is. */
export class PlantAntenna {
  readonly beamwidthDeg: number;
  readonly axisSetups: { readonly az: AxisSetup; readonly el: AxisSetup };
  readonly mount: MountModel & {
    readonly az: PlantAxis;
    readonly el: PlantAxis;
    readonly pol: PlantAxis;
  };
  readonly beacon: Beacon;
  /** The receiver of the wide beam, where there is one. */
  readonly wideBeacon: Beacon | undefined;
  readonly weather: Weather;
  readonly sky: SkyView;
  /** The axes that carry the beam: the modelled ones, unless a real drive takes their place. */
  axes: { readonly az: TrueAxis; readonly el: TrueAxis };
  /** What the error is measured against. */
  target: Satellite | null;
  private readonly elapsedMs: () => number;
  private readonly alignment: Alignment;
  private readonly bending: Bending | null;
  private readonly refractionError: number;
  private readonly noiseDb: number;
  private readonly traceRandom: Random;

  constructor(setup: AntennaSetup) {
    const { clock, random, spec, nominal } = setup;
    this.elapsedMs = setup.elapsedMs;
    this.target = setup.target;
    this.beamwidthDeg = spec.beamwidthDeg ?? nominal.beamwidthDeg;
    const start = startOf(setup);
    this.axisSetups = {
      az: axisSetup('azimuth', spec, nominal.azimuth, start.azDeg),
      el: axisSetup('elevation', spec, nominal.elevation, start.elDeg),
    };
    this.mount = {
      az: new PlantAxis(clock, this.axisSetups.az, random.fork('az')),
      el: new PlantAxis(clock, this.axisSetups.el, random.fork('el')),
      pol: new PlantAxis(clock, axisSetup('polarisation', spec, POLARISER, 0), random.fork('pol')),
    };
    this.axes = this.mount;
    this.alignment = createAlignment(spec.misalignment, random.fork('alignment'));
    const { receiver } = spec;
    const stepMs = isSwitched(nominal.feed) ? LOBE_DWELL_MS : Math.min(100, receiver.sampleMs);
    const windDeg = (spec.windHpbwPct / 100) * this.beamwidthDeg;
    this.weather = new Weather(random, {
      scintillationDb: spec.scintillationDb,
      scintillationStepMs: stepMs,
      scintillationCornerHz: spec.scintillationCornerHz,
      windDeg,
      systemNoiseK: receiver.systemNoiseK,
      recordedDb: readRecorded(setup, 'levelFile', readLevelSeries),
    });
    const windMS = readRecorded(setup, 'windFile', readWindSeries) ?? null;
    this.bending = createBending(spec, this.beamwidthDeg, windMS, random.fork('bending'));
    this.refractionError = spec.refractionErrorPct / 100;
    const pattern = createPattern(spec.beamOvality, pick(spec.beamTiltDeg, random.fork('tilt')));
    const floorMw = fromDb(receiver.floorDbm);
    this.sky = new SkyView(
      setup.satellites,
      setup.sun,
      this.weather,
      this.beamwidthDeg,
      floorMw,
      pattern,
    );
    this.beacon = new Beacon(clock, receiver, nominal.feed, this.look, random.fork('receiver'));
    const { wideBeamwidthDeg } = nominal;
    if (wideBeamwidthDeg !== undefined) {
      const { satellites, sun } = setup;
      const sky = new SkyView(satellites, sun, this.weather, wideBeamwidthDeg, floorMw, pattern);
      const look = (): SkyView => {
        sky.outages = this.sky.outages;
        return sky.aim(this.refracted(this.beam(), -1), this.elapsedMs());
      };
      this.wideBeacon = new Beacon(clock, receiver, 'single', look, random.fork('wide receiver'));
    }
    this.noiseDb = receiver.noiseDb;
    this.traceRandom = random.fork('trace');
  }

  /** The true beam axis, with misalignment, wind and warmth. */
  beam(): Direction {
    const elapsedMs = this.elapsedMs();
    const bent = this.bending?.(elapsedMs);
    return this.alignment(
      this.axes.az.trueDeg(),
      this.axes.el.trueDeg(),
      this.weather.deflectionRightDeg(elapsedMs) + (bent?.rightDeg ?? 0),
      this.weather.deflectionUpDeg(elapsedMs) + (bent?.upDeg ?? 0),
    );
  }

  targetDirection(): Direction | null {
    return this.target && this.refracted(this.target.at(this.elapsedMs()), 1);
  }

  errorDeg(): number | null {
    const target = this.targetDirection();
    return target && separationDeg(this.beam(), target);
  }

  fadeDb(): number {
    return this.weather.rainDb(this.elapsedMs());
  }

  /** A sample of the level now, with the receiver's noise but not its delay. */
  levelDbm(): number {
    return toDb(this.look().totalMw(0, 0, 0)) + this.noiseDb * this.traceRandom.gaussian();
  }

  /** Adds, or takes away, what the air bends more than the station's formula says. */
  private refracted(direction: Direction, sign: 1 | -1): Direction {
    if (this.refractionError === 0) return direction;
    const { azDeg, elDeg } = direction;
    return { azDeg, elDeg: elDeg + sign * this.refractionError * refractionDeg(elDeg) };
  }

  private readonly look = (): SkyView =>
    this.sky.aim(this.refracted(this.beam(), -1), this.elapsedMs());
}
