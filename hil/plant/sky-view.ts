import {
  cosDeg,
  sinDeg,
  type Direction,
  offsetBetween,
  separationDeg,
} from '../../src/core/angles.js';
import { fromDb } from '../../src/link/units.js';
import type { Scene } from './feeds.js';
import type { Pattern } from './pattern.js';
import type { Course, Satellite } from './satellites.js';
import type { Weather } from './weather.js';

export interface SunSource {
  readonly at: Course;
  /** Its noise over the system's own, by the angle off the beam. */
  readonly noise: (offDeg: number) => number;
}

interface Seen {
  readonly satellite: Satellite;
  rightHpbw: number;
  upHpbw: number;
  powerMw: number;
}

/** Everything that radiates, as one beam meets it. One object, aimed afresh for each sample. */
export class SkyView implements Scene {
  rightHpbw = 0;
  upHpbw = 0;
  /** While above 0, no beacon is on the air. */
  outages = 0;
  /** How many times as noisy as in clear sky a measured level is. */
  jitterRise = 1;
  private readonly seen: Seen[];
  private elapsedMs = 0;
  private noiseMw = 0;
  private onAxisMw = 0;

  constructor(
    satellites: readonly Satellite[],
    private readonly sun: SunSource | null,
    private readonly weather: Weather,
    private readonly beamwidthDeg: number,
    private readonly floorMw: number,
    private readonly pattern: Pattern,
    /** A feed is wired so that its channels count as the axes do. */
    private readonly way: 1 | -1,
  ) {
    this.seen = satellites.map((satellite) => ({ satellite, rightHpbw: 0, upHpbw: 0, powerMw: 0 }));
  }

  /** `twistDeg` is how far the dish is turned about its beam, clockwise from behind. */
  aim(beam: Direction, elapsedMs: number, twistDeg = 0, blockageDb = 0): this {
    const cos = twistDeg === 0 ? 1 : cosDeg(twistDeg);
    const sin = twistDeg === 0 ? 0 : sinDeg(twistDeg);
    const clear = blockageDb === 0 ? 1 : fromDb(-blockageDb);
    this.elapsedMs = elapsedMs;
    this.onAxisMw = 0;
    let strongestMw = 0;
    for (const seen of this.seen) {
      const sighting = seen.satellite.at(elapsedMs);
      seen.powerMw = this.outages > 0 ? 0 : clear * seen.satellite.powerMw(sighting);
      if (seen.powerMw === 0) continue;
      const offset = offsetBetween(beam, sighting);
      seen.rightHpbw =
        (this.way * (cos * offset.crossElDeg - sin * offset.elDeg)) / this.beamwidthDeg;
      seen.upHpbw = (sin * offset.crossElDeg + cos * offset.elDeg) / this.beamwidthDeg;
      const mw = this.receivedMw(seen, 0, 0);
      this.onAxisMw += mw;
      if (mw <= strongestMw) continue;
      strongestMw = mw;
      this.rightHpbw = seen.rightHpbw;
      this.upHpbw = seen.upHpbw;
    }
    this.noiseMw = this.floorMw * (this.weather.noiseRise(elapsedMs) + this.sunNoise(beam));
    this.jitterRise = this.weather.jitterRise(elapsedMs);
    return this;
  }

  beaconMw(rightHpbw: number, upHpbw: number, agoMs: number): number {
    let mw = 0;
    if (rightHpbw === 0 && upHpbw === 0) mw = this.onAxisMw;
    else for (const seen of this.seen) mw += this.receivedMw(seen, rightHpbw, upHpbw);
    return mw * fromDb(this.weather.pathDb(this.elapsedMs - agoMs));
  }

  totalMw(rightHpbw: number, upHpbw: number, agoMs: number): number {
    return this.beaconMw(rightHpbw, upHpbw, agoMs) + this.noiseMw;
  }

  beaconShare(): number {
    return 1 - this.noiseMw / this.totalMw(0, 0, 0);
  }

  private sunNoise(beam: Direction): number {
    if (this.sun === null) return 0;
    const sighting = this.sun.at(this.elapsedMs);
    return sighting.elDeg < 0 ? 0 : this.sun.noise(separationDeg(beam, sighting));
  }

  private receivedMw(seen: Seen, rightHpbw: number, upHpbw: number): number {
    return seen.powerMw * this.pattern(seen.rightHpbw - rightHpbw, seen.upHpbw - upHpbw);
  }
}
