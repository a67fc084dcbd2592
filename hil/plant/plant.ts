import type { Clock } from '../../src/core/clock.js';
import type { Random } from '../../src/core/random.js';
import { suggest } from '../../src/core/suggest.js';
import { InputError, type KeyPath, underKey } from '../../src/core/validate.js';
import { createTarget } from '../../src/sky/create-target.js';
import type { Site, Target } from '../../src/sky/target.js';
import type { NominalAntenna } from './antenna-setup.js';
import { PlantAntenna } from './antenna.js';
import { seenUnderWay } from './platform/parallax.js';
import { PlantPlatform } from './platform/platform.js';
import { type Course, courseOfTarget, createSatellite, type Satellite } from './satellites.js';
import type { SunSource } from './sky-view.js';
import { plantAntennaSchema, type PlantAntennaSpec } from './spec.js';
import type { PlantSpec, SatelliteSpec } from './spec.js';
import { createSunNoise } from './sun.js';

export interface PlantSetup {
  readonly clock: Clock;
  readonly random: Random;
  readonly site: Site;
  readonly spec: PlantSpec;
  /** The folder that the spec's files are found from. */
  readonly baseDir: string;
  readonly antennas: ReadonlyMap<string, NominalAntenna>;
  /** The station's own targets. Each is really there, unless the spec has one of that name. */
  readonly targets: ReadonlyMap<string, Target>;
}

/** The Sun and the Moon can be pointed at, but carry no beacon. */
const asConfigured = (target: Target): SatelliteSpec => ({
  orbit: 'as-configured',
  levelDbm: target.motion === 'celestial' ? -Infinity : -80,
});

/** The entry of a map that a scenario names at `path`. */
export function named<T>(things: ReadonlyMap<string, T>, id: string, path: KeyPath): T {
  const thing = things.get(id);
  if (thing !== undefined) return thing;
  throw InputError.at(path, `"${id}" is not known; ${suggest(id, [...things.keys()])}`);
}

/** The physical truth of a whole station. Its time runs on, whatever the date is set to. */
export class Plant {
  readonly satellites = new Map<string, Satellite>();
  readonly antennas = new Map<string, PlantAntenna>();
  /** The satellite that each antenna is to track, by the antenna's id. */
  readonly assignments = new Map<string, string>();
  /** `null` on fixed ground. */
  readonly platform: PlantPlatform | null;
  readonly startUtcMs: number;
  private readonly startMs: number;

  constructor(private readonly setup: PlantSetup) {
    const { clock, spec, antennas, targets } = setup;
    this.startUtcMs = clock.utcMs();
    this.startMs = clock.monotonicMs();
    this.platform = underKey(['platform'], () => this.createPlatform());
    for (const id of Object.keys(spec.antennas)) named(antennas, id, ['antennas', id]);
    for (const [id, { fixedOn }] of antennas) {
      const satellite = spec.antennas[id]?.satellite ?? fixedOn ?? Object.keys(spec.satellites)[0];
      if (satellite !== undefined) this.assignments.set(id, satellite);
    }
    for (const [id, target] of targets) {
      if (!Object.hasOwn(spec.satellites, id)) this.addSatellite(id, asConfigured(target));
    }
    for (const [id, satellite] of Object.entries(spec.satellites)) {
      underKey(['satellites', id], () => this.addSatellite(id, satellite));
    }
    for (const [id, nominal] of antennas) {
      underKey(['antennas', id], () => this.addAntenna(id, nominal));
    }
  }

  readonly elapsedMs = (): number => this.setup.clock.monotonicMs() - this.startMs;

  antenna(id: string): PlantAntenna {
    return named(this.antennas, id, ['antenna']);
  }

  stop(): void {
    for (const { beacon, wideBeacon } of this.antennas.values()) {
      beacon.stop();
      wideBeacon?.stop();
    }
  }

  private createPlatform(): PlantPlatform | null {
    const { site, baseDir, random } = this.setup;
    const { platform: spec } = this.setup.spec;
    if (spec === undefined) return null;
    const { elapsedMs } = this;
    return new PlantPlatform({ elapsedMs, random: random.fork('platform'), spec, site, baseDir });
  }

  private readonly underWay = (course: Course): Course => {
    const { platform } = this;
    return platform ? seenUnderWay(course, this.setup.site, () => platform.position()) : course;
  };

  private addSatellite(id: string, satellite: SatelliteSpec): void {
    const { site, random, spec, antennas, targets } = this.setup;
    const [watcher = ''] = [...this.assignments].find(([, watched]) => watched === id) ?? [];
    const nominal = antennas.get(watcher) ?? [...antennas.values()][0];
    const setup = {
      site,
      baseDir: this.setup.baseDir,
      startUtcMs: this.startUtcMs,
      random: random.fork(`satellite ${id}`),
      beamwidthDeg: spec.antennas[watcher]?.beamwidthDeg ?? nominal?.beamwidthDeg ?? 1,
      configured: targets.get(id),
      others: this.satellites,
      underWay: this.underWay,
    };
    this.satellites.set(id, createSatellite(satellite, setup));
  }

  private addAntenna(id: string, nominal: NominalAntenna): void {
    const spec = this.setup.spec.antennas[id] ?? plantAntennaSchema.parse({});
    const targetId = this.assignments.get(id);
    const antenna = new PlantAntenna({
      clock: this.setup.clock,
      elapsedMs: this.elapsedMs,
      random: this.setup.random.fork(`antenna ${id}`),
      spec,
      nominal,
      satellites: [...this.satellites.values()],
      target: targetId === undefined ? null : named(this.satellites, targetId, ['satellite']),
      sun: this.sunFor(spec, nominal),
      site: this.setup.site,
      platform: this.platform,
      baseDir: this.setup.baseDir,
    });
    this.antennas.set(id, antenna);
  }

  private sunFor(spec: PlantAntennaSpec, nominal: NominalAntenna): SunSource | null {
    const { sun } = this.setup.spec;
    if (sun === undefined) return null;
    const { frequencyMHz } = nominal;
    if (frequencyMHz === undefined) {
      throw InputError.at(
        [],
        "the Sun's noise depends on frequency; give the antenna frequencyMHz",
      );
    }
    const beamwidthDeg = spec.beamwidthDeg ?? nominal.beamwidthDeg;
    const body = createTarget('sun', { body: 'sun' }, this.setup.site, '.');
    return {
      at: this.underWay(courseOfTarget(body, this.startUtcMs)),
      noise: createSunNoise({ ...sun, frequencyMHz, beamwidthDeg, gOverTDbK: spec.gOverTDbK }),
    };
  }
}
