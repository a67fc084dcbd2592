import { cosDeg, type Direction, separationDeg, wrap180 } from '../../core/angles.js';
import type { DeckFrame } from '../../mount/deck/deck-frame.js';
import { Acquisition, type AcquisitionSetting } from '../acquisition/acquisition.js';
import type { Stage } from '../acquisition/machine.js';
import type { Path } from '../acquisition/patterns.js';
import { CENTRE, lengthOf, type MovingSpot, type Spot } from '../beam.js';
import type { LevelSample, Sensors } from '../sensing/sensors.js';

/** In beamwidths: from one level to the next, and within the receiver's lag. */
const LONGEST_STRIDE = 0.3;
const LONGEST_SMEAR = 0.5;
/** In beamwidths. Each sweep that fails is followed by one at another height, in case the tilt is wrong. */
const HEIGHTS = [0, 1, -1];
/** The sweep waits for a beam that is further behind than this many beamwidths, but not for ever. */
const LEASH = 1;
const LONGEST_WAIT_MS = 180_000;
/** A second beacon that is further off than the sidelobes, and nearly as strong, may be the right one. */
const RIVAL_BEAMS = 4;
const RIVAL_DB = 6;

const TWO_BEACONS =
  'Two beacons were heard at the elevation of the target, so the heading cannot be told. Give a rough one.';

export interface HeadingSearchSetup {
  readonly deck: DeckFrame;
  readonly sensors: Sensors;
  /** Where the target is thought to be. Only its elevation can be relied on. */
  readonly estimate: () => Direction;
  readonly failedSearches: number;
  /** For the search that proves the lobe. */
  readonly path: Path;
  readonly setting: AcquisitionSetting;
}

/** With no compass: sweeps all round at the target's elevation, and then proves the strongest lobe. */
export class HeadingSearch {
  /** Why the sweep has failed, if it is not just that nothing was heard. */
  failure: string | null = null;
  private sweepProbe: MovingSpot = CENTRE;
  private sweepStage: 'sweeping' | 'returning' | 'failed' = 'sweeping';
  private proof: Acquisition | null = null;
  private readonly samples: LevelSample[] = [];
  /** Their azimuths count from the estimate's. */
  private readonly sightings: { azDeg: number; levelDbm: number }[] = [];
  private readonly fromDeg: number;
  private turnedDeg = 0;
  private lastMs = NaN;
  private movedAtMs = NaN;

  constructor(private readonly setup: HeadingSearchSetup) {
    this.fromDeg = (setup.sensors.mount.status.direction ?? setup.estimate()).azDeg;
  }

  get stage(): Stage {
    return this.proof?.stage ?? (this.sweepStage === 'failed' ? 'failed' : 'searching');
  }

  get lobe(): Acquisition['lobe'] {
    return this.proof?.lobe ?? null;
  }

  get sidelobes(): number {
    return this.proof?.sidelobes ?? 0;
  }

  get candidate(): Spot {
    return this.proof?.candidate ?? CENTRE;
  }

  get probe(): MovingSpot {
    return this.proof?.probe ?? this.sweepProbe;
  }

  take(sample: LevelSample): void {
    if (this.proof) this.proof.take(sample);
    else if (sample.levelDbm >= this.setup.sensors.levels.thresholdDbm) this.samples.push(sample);
  }

  tick(nowMs: number): void {
    const { sensors, path, setting } = this.setup;
    if (this.proof) return this.proof.tick(nowMs);
    if (Number.isNaN(this.lastMs)) this.lastMs = this.movedAtMs = nowMs;
    const beam = sensors.latestBeam();
    const waited = nowMs - this.movedAtMs;
    if (this.sweepStage === 'sweeping') this.sweep(beam, nowMs);
    // The readings from before the heading changed must have passed.
    else if (waited > 1000 && ((beam && lengthOf(beam) < LEASH / 2) || waited > LONGEST_WAIT_MS)) {
      this.proof = new Acquisition(sensors, path, setting);
    }
    this.lastMs = nowMs;
  }

  private sweep(beam: Spot | null, nowMs: number): void {
    const { sensors, estimate, failedSearches } = this.setup;
    const { beamwidthDeg, mount } = sensors;
    const centre = estimate();
    const elDeg = centre.elDeg + beamwidthDeg * (HEIGHTS[failedSearches % HEIGHTS.length] ?? 0);
    const azDegABeam = beamwidthDeg / Math.max(cosDeg(elDeg), 0.05);
    const beamsS = Math.min(
      0.7 * sensors.speed,
      (1000 * LONGEST_STRIDE) / sensors.beatMs,
      (1000 * LONGEST_SMEAR) / sensors.lagMs,
    );
    const sent = { azDeg: this.fromDeg + this.turnedDeg, elDeg };
    const lag = beam ? separationDeg(this.skyOf(beam), sent) / beamwidthDeg : Infinity;
    const keepsUp = lag < LEASH + (beamsS * sensors.beatMs) / 1000 + sensors.resolution;
    const goes = keepsUp || mount.status.limit !== null || nowMs - this.movedAtMs > LONGEST_WAIT_MS;
    const azDegS = goes ? beamsS * azDegABeam : 0;
    if (goes) this.movedAtMs = nowMs;
    this.turnedDeg += (azDegS * Math.min(nowMs - this.lastMs, 500)) / 1000;
    const azDeg = this.fromDeg + this.turnedDeg;
    const now = this.spotOf({ azDeg, elDeg });
    const soon = this.spotOf({ azDeg: azDeg + azDegS / 100, elDeg });
    this.sweepProbe = { ...now, xRate: 100 * (soon.x - now.x), yRate: 100 * (soon.y - now.y) };
    this.placeSamples();
    if (this.turnedDeg > 360 + 3 * azDegABeam) this.conclude(azDegABeam);
  }

  private placeSamples(): void {
    const { samples, sightings } = this;
    const { sensors } = this.setup;
    while (samples[0] && samples[0].atMs - sensors.lagMs <= sensors.trail.latestMs) {
      const sample = samples.shift() as LevelSample;
      const beam = sensors.beamFor(sample);
      if (beam === null) continue;
      const azDeg = this.skyOf(beam).azDeg - this.setup.estimate().azDeg;
      sightings.push({ azDeg, levelDbm: sample.levelDbm });
    }
  }

  private conclude(azDegABeam: number): void {
    const [best, ...others] = this.sightings.sort((a, b) => b.levelDbm - a.levelDbm);
    this.sweepProbe = CENTRE;
    this.sweepStage = 'failed';
    if (best === undefined) return;
    const rivalled = others.some(
      ({ azDeg, levelDbm }) =>
        levelDbm > best.levelDbm - RIVAL_DB &&
        Math.abs(wrap180(azDeg - best.azDeg)) > RIVAL_BEAMS * azDegABeam,
    );
    if (rivalled) {
      this.failure = TWO_BEACONS;
      return;
    }
    this.setup.deck.headingErrorDeg += best.azDeg;
    this.sweepStage = 'returning';
  }

  private skyOf({ x, y }: Spot): Direction {
    const { beamwidthDeg, mount } = this.setup.sensors;
    return mount.geometry.frame.applyOffset(this.setup.estimate(), {
      crossElDeg: x * beamwidthDeg,
      elDeg: y * beamwidthDeg,
    });
  }

  private spotOf(direction: Direction): Spot {
    const { beamwidthDeg, mount } = this.setup.sensors;
    const { crossElDeg, elDeg } = mount.geometry.frame.offsetBetween(
      this.setup.estimate(),
      direction,
    );
    return { x: crossElDeg / beamwidthDeg, y: elDeg / beamwidthDeg };
  }
}
