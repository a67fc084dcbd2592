import { RAD_PER_DEG } from '../../../core/angles.js';
import { siderealAngleRad } from '../../../sky/earth.js';
import { DAY_MS, HOUR_MS } from '../../../sky/time.js';
import { Kalman } from '../kalman.js';
import { logLikelihood, outlierVariance } from '../surprise-watch.js';
import { AZ_BIAS, EL_BIAS, UNKNOWNS, X_SWAY, Y_SWAY } from './sight.js';

const LONGITUDE = 0;
const DRIFT = 1;
/** How far each element and bias wanders in a day, from all that the model leaves out. */
const WANDER_DEG = [1e-4, 1.5e-4, 1.5e-4, 1.5e-4, 1e-4, 1e-4, 2e-4, 2e-4];
const SWAY_MS = 2 * HOUR_MS;

/** Something sudden: a burn, or a slip of the mount. Each figure is a standard deviation. */
export interface Jolt {
  readonly utcMs: number;
  readonly driftDegDay: number;
  readonly inclinationDeg: number;
  readonly slipDeg: number;
}

/** Estimates, in degrees, how the true orbit and biases differ from those of a reference. */
export class OrbitFilter {
  readonly kalman = new Kalman(UNKNOWNS);

  constructor(
    public utcMs: number,
    /** A factor on the usual wander. */
    private readonly unrest: number,
    private readonly swayDeg: number,
  ) {
    for (const sway of [X_SWAY, Y_SWAY]) this.kalman.addCovariance(sway, sway, swayDeg ** 2);
  }

  /** A copy, carried on to a later time. */
  at(utcMs: number): OrbitFilter {
    const copy = new OrbitFilter(this.utcMs, this.unrest, this.swayDeg);
    copy.kalman.state.set(this.kalman.state);
    copy.kalman.covariance.set(this.kalman.covariance);
    copy.advance(utcMs);
    return copy;
  }

  /** Gives another filter of the same time a share in this one. Their disagreement counts as doubt. */
  blend({ kalman: other }: OrbitFilter, share: number): void {
    const { state, covariance } = this.kalman;
    const apart = Array.from(state, (value, i) => (other.state[i] as number) - value);
    state.set(apart.map((gap, i) => (state[i] as number) + share * gap));
    covariance.set(
      covariance.map((own, i) => own + share * ((other.covariance[i] as number) - own)),
    );
    this.kalman.addDoubt(apart, Math.sqrt(share * (1 - share)));
  }

  advance(toUtcMs: number): void {
    const { kalman, unrest } = this;
    const stepMs = toUtcMs - this.utcMs;
    if (!(stepMs > 0)) return;
    const days = stepMs / DAY_MS;
    kalman.integrate(LONGITUDE, DRIFT, days);
    WANDER_DEG.forEach((deg, i) => kalman.addCovariance(i, i, (unrest * deg) ** 2 * days));
    const driftVariance = (unrest * (WANDER_DEG[DRIFT] as number)) ** 2 * days;
    kalman.addCovariance(LONGITUDE, LONGITUDE, (driftVariance * days * days) / 3);
    kalman.addCovariance(LONGITUDE, DRIFT, (driftVariance * days) / 2);
    const kept = Math.exp(-stepMs / SWAY_MS);
    for (const sway of [X_SWAY, Y_SWAY]) {
      kalman.scale(sway, kept);
      kalman.addCovariance(sway, sway, this.swayDeg ** 2 * (1 - kept * kept));
    }
    this.utcMs = toUtcMs;
  }

  /** Allows for a jolt at or before the filter's time. A burn does not move the satellite at once. */
  allow({ utcMs, driftDegDay, inclinationDeg, slipDeg }: Jolt, longitudeDeg: number): void {
    const { kalman } = this;
    const phaseRad = siderealAngleRad(utcMs) + longitudeDeg * RAD_PER_DEG;
    const cos = Math.cos(phaseRad);
    const sin = Math.sin(phaseRad);
    // A push along the orbit changes the eccentricity by about this much for its drift.
    const eccentricityDeg = 0.12 * driftDegDay;
    kalman.addDoubt([(this.utcMs - utcMs) / DAY_MS, 1], driftDegDay);
    kalman.addDoubt([0, 0, cos, sin], eccentricityDeg);
    kalman.addDoubt([-2, 0, sin, -cos], eccentricityDeg / 2);
    kalman.addDoubt([0, 0, 0, 0, cos, sin], inclinationDeg);
    for (const bias of [AZ_BIAS, EL_BIAS]) kalman.addCovariance(bias, bias, slipDeg ** 2);
  }

  /** Takes one axis of a measurement, and gives its log-likelihood. */
  measure(row: Float64Array, offsetDeg: number, sigmaDeg: number): number {
    const { kalman } = this;
    const innovation = offsetDeg - kalman.expect(row);
    const sigma = Math.sqrt(kalman.variance(row) + sigmaDeg ** 2);
    kalman.update(row, offsetDeg, sigmaDeg ** 2 + outlierVariance(innovation, sigma));
    return logLikelihood(innovation, sigma);
  }
}
