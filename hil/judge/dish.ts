import { type Direction, separationDeg } from '../../src/core/angles.js';
import type { PlantAntenna } from '../plant/antenna.js';
import type { Aim } from './asked/aim.js';
import type { Evidence } from './evidence.js';
import type { KnownDeck } from './known-deck.js';

/** Here the level is 17 dB down, which no receiver can take for the peak. */
const MAIN_LOBE_HPBW = 1;
/** How well a closed loop must know where its beacon is. */
const ESTIMATE_HPBW = 0.25;
/** A gust seldom bends the dish by more than this many times its RMS. */
const GUST_PEAK = 4;

/** One antenna as it really is, and as well as its sensors could know it. */
export class Dish {
  readonly truth: PlantAntenna;
  readonly beamwidthDeg: number;
  /** Targets that a closed loop has been on. The encoders are then not the last word. */
  readonly learnt = new Set<string>();
  private unseenDeg = 0;

  constructor(
    id: string,
    private readonly evidence: Evidence,
    readonly deck: KnownDeck,
  ) {
    this.truth = evidence.plant.antenna(id);
    this.beamwidthDeg = this.truth.beamwidthDeg;
  }

  /** Where the beam points by the encoders, and by what is known of the deck. */
  get sensed(): Direction {
    return this.deck.inSky(this.sensedOnDeck());
  }

  /** From the bow and the deck, if the two counts were greater by so much. */
  sensedOnDeck(firstDeg = 0, secondDeg = 0): Direction {
    const { az, el } = this.truth.mount;
    return this.truth.pedestal.nominalBeam(
      az.trueDeg() + az.slipDeg + firstDeg,
      el.trueDeg() + el.slipDeg + secondDeg,
    );
  }

  get moving(): boolean {
    const { az, el } = this.truth.mount;
    return az.motorRateDegS() !== 0 || el.motorRateDegS() !== 0;
  }

  get travelDeg(): number {
    const { az, el, pol } = this.truth.mount;
    return az.travelDeg() + el.travelDeg() + pol.travelDeg();
  }

  get isDisturbed(): boolean {
    return this.unseenDeg > 0;
  }

  /** Something has moved the beam that the encoders cannot see, and a closed loop only in time. */
  disturb(byDeg: number, isGust = false): void {
    this.unseenDeg += Math.abs(byDeg) * (isGust ? GUST_PEAK : 1);
  }

  /** How far the beam is off an aim, less all that no fitted sensor could have told. */
  knowableErrorDeg(aim: Aim): number {
    const wanted = aim.direction();
    if (wanted === null) return Infinity;
    const sensedDeg = separationDeg(this.sensed, wanted) - aim.looseDeg - this.deck.slackDeg;
    if (!this.learnt.has(aim.target ?? '')) return sensedDeg;
    // No receiver can tell one satellite's beacon from another's.
    const excusedDeg = this.unseenDeg + ESTIMATE_HPBW * this.beamwidthDeg;
    return Math.min(sensedDeg, this.offBeaconDeg() - excusedDeg);
  }

  /** How far the beam is off an aim, by the worse of the encoders and the truth. */
  worstErrorDeg(aim: Aim): number {
    const wanted = aim.direction();
    if (wanted === null) return Infinity;
    const { plant, nowMs } = this.evidence;
    const really = plant.satellites.get(aim.target ?? '')?.at(nowMs) ?? wanted;
    return Math.max(separationDeg(this.sensed, wanted), separationDeg(this.truth.beam(), really));
  }

  /** A beacon is there, and the beam would be well on it if the encoders were. */
  wouldHear({ target }: Aim): boolean {
    const { plant, nowMs } = this.evidence;
    const satellite = plant.satellites.get(target ?? '');
    const isThere = satellite !== undefined && satellite.powerMw(satellite.at(nowMs)) > 0;
    const hiddenDeg = separationDeg(this.sensed, this.truth.beam()) + this.unseenDeg;
    return isThere && hiddenDeg < ESTIMATE_HPBW * this.beamwidthDeg;
  }

  /** The aim lies within the travel that the mount really has. */
  reaches(aim: Aim | undefined): boolean {
    const wanted = aim?.direction();
    if (!wanted) return false;
    const { pedestal, mount } = this.truth;
    const onDeck = this.truth.onDeck(wanted);
    const counts = pedestal.countsFor(onDeck);
    // One axis alone reaches only the arc.
    const missDeg = pedestal.isUpright ? 0 : separationDeg(pedestal.nominalBeam(...counts), onDeck);
    const isWithin = counts[1] >= mount.el.minDeg && counts[1] <= mount.el.maxDeg;
    return isWithin && missDeg < ESTIMATE_HPBW * this.beamwidthDeg;
  }

  get onMainLobe(): boolean {
    return this.offBeaconDeg() < MAIN_LOBE_HPBW * this.beamwidthDeg;
  }

  private offBeaconDeg(): number {
    const { plant, nowMs } = this.evidence;
    const beam = this.truth.beam();
    let leastDeg = Infinity;
    for (const satellite of plant.satellites.values()) {
      const sighting = satellite.at(nowMs);
      if (satellite.powerMw(sighting) === 0) continue;
      leastDeg = Math.min(leastDeg, separationDeg(beam, sighting));
    }
    return leastDeg;
  }
}
