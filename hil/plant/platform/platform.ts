import { resolve } from 'node:path';
import { cosDeg, sinDeg, wrap180, wrap360 } from '../../../src/core/angles.js';
import type { Cancel } from '../../../src/core/clock.js';
import type { Random } from '../../../src/core/random.js';
import { underKey } from '../../../src/core/validate.js';
import { plusScaled, type Vector } from '../../../src/sky/earth.js';
import type { Site } from '../../../src/sky/target.js';
import type { PlatformModel, TrueAttitude } from '../models.js';
import { pick } from '../seeded.js';
import { cross, type Frame, vectorOf } from '../vector.js';
import { Reckoning } from './reckoning.js';
import { Sea } from './sea.js';
import type { BerthSpec, PlatformSpec, SeaSpec } from './spec.js';
import { Turn, type TurnSpec } from './turn.js';
import { readVoyage, type Voyage } from './voyage-file.js';

/** No sensor is further behind than this, so a turn or a sea that ended before can be forgotten. */
const REMEMBERED_MS = 10_000;
const NOTHING: Vector = { x: 0, y: 0, z: 0 };

export interface PlatformSetup {
  readonly elapsedMs: () => number;
  readonly random: Random;
  readonly spec: PlatformSpec;
  readonly site: Site;
  /** The folder that a recorded voyage is found from. */
  readonly baseDir: string;
}

/** Starboard, the bow and the mast, in east, north and up. */
export function deckFrame({ headingDeg, pitchDeg, rollDeg }: TrueAttitude): Frame {
  const bow = vectorOf({ azDeg: headingDeg, elDeg: pitchDeg });
  const abeam = vectorOf({ azDeg: headingDeg + 90, elDeg: 0 });
  const level = plusScaled(NOTHING, abeam, cosDeg(rollDeg));
  const starboard = plusScaled(level, cross(abeam, bow), -sinDeg(rollDeg));
  return { x: starboard, y: bow, z: cross(starboard, bow) };
}

/** A ship or a vehicle as it really lies and moves. */
export class PlantPlatform implements PlatformModel {
  readonly voyage: Voyage | null;
  private readonly elapsedMs: () => number;
  private readonly random: Random;
  private steady: TrueAttitude = { headingDeg: 0, pitchDeg: 0, rollDeg: 0 };
  private reckoning: Reckoning;
  private seas: Sea[];
  private turns: Turn[] = [];
  private framedAtMs = NaN;
  private frame = deckFrame(this.steady);

  constructor({ elapsedMs, random, spec, site, baseDir }: PlatformSetup) {
    const { file } = spec;
    this.elapsedMs = elapsedMs;
    this.random = random;
    this.voyage = file ? underKey(['file'], () => readVoyage(resolve(baseDir, file))) : null;
    this.seas = [new Sea(spec, random.fork('sea'))];
    this.reckoning = new Reckoning(site, 0, spec.speedMS, this.courseDeg);
    this.place(spec, spec.speedMS);
  }

  position(): Site {
    const { voyage } = this;
    const nowMs = this.elapsedMs();
    const site = this.reckoning.at(nowMs);
    if (voyage === null) return site;
    const longitudeDeg = wrap180(voyage.longitudeDeg(nowMs));
    return { latitudeDeg: voyage.latitudeDeg(nowMs), longitudeDeg, altitudeM: site.altitudeM };
  }

  attitude(agoMs = 0): TrueAttitude {
    const { voyage, steady } = this;
    const atMs = this.elapsedMs() - agoMs;
    let headingDeg = this.courseDeg(atMs) + (voyage?.headingDeg(atMs) ?? 0);
    let pitchDeg = steady.pitchDeg + (voyage?.pitchDeg(atMs) ?? 0);
    let rollDeg = steady.rollDeg + (voyage?.rollDeg(atMs) ?? 0);
    for (const sea of this.seas) {
      headingDeg += sea.angleDeg('yaw', atMs);
      pitchDeg += sea.angleDeg('pitch', atMs);
      rollDeg += sea.angleDeg('roll', atMs);
    }
    return { headingDeg: wrap360(headingDeg), pitchDeg, rollDeg };
  }

  deck(): Frame {
    const nowMs = this.elapsedMs();
    if (nowMs !== this.framedAtMs) this.frame = deckFrame(this.attitude());
    this.framedAtMs = nowMs;
    return this.frame;
  }

  turn(spec: TurnSpec): void {
    this.forgetThePast();
    this.turns.push(new Turn(spec, this.elapsedMs()));
  }

  /** More waves, until the function that it gives is called. */
  addSea(spec: SeaSpec, rampMs: number): Cancel {
    this.forgetThePast();
    const nowMs = this.elapsedMs();
    const sea = new Sea(spec, this.random.fork(`sea at ${nowMs}`), nowMs, rampMs);
    this.seas.push(sea);
    return () => void (sea.untilMs = Math.min(sea.untilMs, this.elapsedMs()));
  }

  /** Puts it somewhere at once. What the berth does not say stays as it was. */
  place(berth: BerthSpec, speedMS = 0): void {
    const { random, steady } = this;
    const nowMs = this.elapsedMs();
    const site = this.reckoning.at(nowMs);
    const { latitudeDeg = site.latitudeDeg, longitudeDeg = site.longitudeDeg } = berth;
    const there = { latitudeDeg, longitudeDeg: wrap180(longitudeDeg), altitudeM: site.altitudeM };
    this.reckoning = new Reckoning(there, nowMs, speedMS, this.courseDeg);
    this.steady = {
      headingDeg: pick(berth.headingDeg ?? this.courseDeg(nowMs), random),
      pitchDeg: pick(berth.pitchDeg ?? steady.pitchDeg, random),
      rollDeg: pick(berth.rollDeg ?? steady.rollDeg, random),
    };
    this.turns = [];
    this.framedAtMs = NaN;
  }

  /** The heading without the yawing of the waves. */
  private readonly courseDeg = (atMs: number): number =>
    this.turns.reduce((deg, turn) => deg + turn.turnedDeg(atMs), this.steady.headingDeg);

  private forgetThePast(): void {
    this.position();
    const beforeMs = this.elapsedMs() - REMEMBERED_MS;
    const over = this.turns.filter(({ endMs }) => endMs < beforeMs);
    const headingDeg = over.reduce((deg, { spec }) => deg + spec.byDeg, this.steady.headingDeg);
    this.steady = { ...this.steady, headingDeg };
    this.turns = this.turns.filter((turn) => !over.includes(turn));
    this.seas = this.seas.filter(({ untilMs, rampMs }) => untilMs + rampMs >= beforeMs);
  }
}
