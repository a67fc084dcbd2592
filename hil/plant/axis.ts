import { clamp } from '../../src/core/angles.js';
import type { Clock } from '../../src/core/clock.js';
import { Random } from '../../src/core/random.js';
import { type Drive, RingingServo, TwoSpeedDrive } from './drives.js';
import type { AxisModel } from './models.js';

export interface AxisSetup {
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly speedDegS: number;
  /** By default it reaches full speed in a tenth of a second. */
  readonly accelerationDegS2?: number | undefined;
  /** The whole play between motor and axis. The drive positions the motor; the axis trails. */
  readonly backlashDeg?: number | undefined;
  readonly encoderStepDeg?: number | undefined;
  /** RMS noise on each reading, as a potentiometer has. */
  readonly sensorNoiseDeg?: number | undefined;
  /** Makes it a relay drive: it takes no rate, and starts only for an error larger than this. */
  readonly deadBandDeg?: number | undefined;
  readonly startDeg?: number | undefined;
  /** A sensor on the motor does not see the backlash. */
  readonly sensorOn?: 'axis' | 'motor' | undefined;
  /** Either of these makes it a relay drive that slows down, cuts its power and coasts. */
  readonly slowSpeedDegS?: number | undefined;
  readonly coastS?: number | undefined;
  readonly slowWithinDeg?: number | undefined;
  /** Of a small step. */
  readonly overshootPct?: number | undefined;
  readonly loopHz?: number | undefined;
}

const TINY = 1e-10;

function driveOf(setup: AxisSetup): Drive | null {
  const { speedDegS, slowSpeedDegS, coastS = 0, overshootPct, loopHz = 0.8 } = setup;
  if (slowSpeedDegS !== undefined || coastS > 0) {
    const slowWithinDeg = setup.slowWithinDeg ?? speedDegS * Math.max(coastS, 0.1);
    return new TwoSpeedDrive(slowSpeedDegS ?? speedDegS, slowWithinDeg, coastS);
  }
  return overshootPct ? new RingingServo(overshootPct, loopHz) : null;
}

/**
 * A motor with limited speed and acceleration, a gear with play, and an encoder.
 * Motion is a chain of exact constant-acceleration segments, worked out only when someone looks.
 */
export class PlantAxis implements AxisModel {
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly speedDegS: number;
  readonly accelerationDegS2: number;
  private halfPlayDeg: number;
  private readonly encoderStepDeg: number;
  private readonly sensorNoiseDeg: number;
  private readonly deadBandDeg: number | undefined;
  private readonly sensesMotor: boolean;
  private readonly drive: Drive | null;

  /** How much more than the truth the encoder reads, since its count jumped. */
  slipDeg = 0;
  motorDeg: number;
  rateDegS = 0;
  /** NaN while the order is a rate alone. */
  goalDeg = NaN;
  goalRateDegS = 0;
  private timeMs: number;
  private axisDeg: number;
  private moving = false;
  private starts = 0;
  private travelledDeg = 0;
  private jammed = false;
  private runawayDegS = 0;
  /** The acceleration of the segment that `plan` last chose. */
  private pushDegS2 = 0;

  constructor(
    private readonly clock: Clock,
    setup: AxisSetup,
    private readonly random = new Random(1),
  ) {
    this.minDeg = setup.minDeg;
    this.maxDeg = setup.maxDeg;
    this.speedDegS = setup.speedDegS;
    this.accelerationDegS2 = setup.accelerationDegS2 ?? setup.speedDegS * 10;
    this.halfPlayDeg = (setup.backlashDeg ?? 0) / 2;
    this.encoderStepDeg = setup.encoderStepDeg ?? 0;
    this.sensorNoiseDeg = setup.sensorNoiseDeg ?? 0;
    this.sensesMotor = setup.sensorOn === 'motor';
    this.drive = driveOf(setup);
    // No controller sees an error of less than one count.
    const isRelay = this.drive instanceof TwoSpeedDrive;
    this.deadBandDeg = setup.deadBandDeg ?? (isRelay ? this.encoderStepDeg : undefined);
    this.timeMs = clock.monotonicMs();
    this.axisDeg = clamp(setup.startDeg ?? 0, this.minDeg, this.maxDeg);
    this.motorDeg = this.axisDeg;
  }

  /** Where the axis really is. */
  trueDeg(): number {
    this.catchUp();
    return this.axisDeg;
  }

  /** How often the motor has left rest. */
  motorStarts(): number {
    this.catchUp();
    return this.starts;
  }

  /** The motor's whole path, in both directions. */
  travelDeg(): number {
    this.catchUp();
    return this.travelledDeg;
  }

  encoderDeg(): number {
    const { encoderStepDeg, sensorNoiseDeg } = this;
    let deg = this.sensedDeg();
    if (sensorNoiseDeg > 0) deg += sensorNoiseDeg * this.random.gaussian();
    return encoderStepDeg > 0 ? Math.round(deg / encoderStepDeg) * encoderStepDeg + 0 : deg;
  }

  motorRateDegS(): number {
    this.catchUp();
    return this.rateDegS;
  }

  moveTo(positionDeg: number, rateDegS = 0): void {
    if (!Number.isFinite(positionDeg + rateDegS)) return;
    if (this.runawayDegS !== 0) return this.orderRate(this.runawayDegS);
    this.catchUp();
    const { deadBandDeg } = this;
    const isRelay = deadBandDeg !== undefined;
    if (isRelay && this.rateDegS === 0 && Math.abs(positionDeg - this.sensedDeg()) <= deadBandDeg) {
      return this.orderRate(0);
    }
    this.goalDeg = clamp(
      positionDeg - this.slipDeg,
      this.minDeg - this.halfPlayDeg,
      this.maxDeg + this.halfPlayDeg,
    );
    this.goalRateDegS = isRelay ? 0 : clamp(rateDegS, -this.speedDegS, this.speedDegS);
    this.drive?.ordered(this);
  }

  run(rateDegS: number): void {
    if (Number.isFinite(rateDegS)) this.orderRate(this.runawayDegS || rateDegS);
  }

  stop(): void {
    this.orderRate(0);
  }

  /** A jammed axis takes orders but does not move. */
  setJammed(jammed: boolean): void {
    this.catchUp();
    this.jammed = jammed;
    if (jammed) this.rateDegS = 0;
  }

  /** The encoder's count jumps for good, and a drive that holds a set-point follows it. */
  slip(byDeg: number): void {
    this.catchUp();
    this.slipDeg += byDeg;
    this.goalDeg -= byDeg;
  }

  /** The gear gains this much play. The axis stays where it is until the motor next moves. */
  wear(byDeg: number): void {
    this.catchUp();
    this.halfPlayDeg = Math.max(0, this.halfPlayDeg + byDeg / 2);
  }

  /** Runs off at this rate now, and again on any order but a stop. 0 mends it. */
  setRunaway(rateDegS: number): void {
    this.runawayDegS = rateDegS;
    this.orderRate(rateDegS);
  }

  private sensedDeg(): number {
    this.catchUp();
    return (this.sensesMotor ? this.motorDeg : this.axisDeg) + this.slipDeg;
  }

  private orderRate(rateDegS: number): void {
    this.catchUp();
    this.goalDeg = NaN;
    this.goalRateDegS = clamp(rateDegS, -this.speedDegS, this.speedDegS);
  }

  private catchUp(): void {
    const nowMs = this.clock.monotonicMs();
    let leftS = (nowMs - this.timeMs) / 1000;
    this.timeMs = nowMs;
    while (leftS > 0) {
      let spanS = Math.min(leftS, this.drive ? this.planWith(this.drive) : this.plan());
      const heading = this.rateDegS === 0 ? this.pushDegS2 : this.rateDegS;
      const stopDeg = heading > 0 ? this.maxDeg : this.minDeg;
      if (heading === 0 || this.jammed || this.axisDeg === stopDeg) {
        this.moving = false;
        this.rateDegS = 0;
        this.goalDeg += this.goalRateDegS * leftS;
        return;
      }
      // A segment ends where the motor turns round, because the play opens there.
      const turnS = -this.rateDegS / this.pushDegS2;
      if (turnS > 0 && turnS < spanS) spanS = turnS;
      this.travel(spanS);
      leftS -= spanS;
    }
  }

  private planWith(drive: Drive): number {
    const push = drive.push(this);
    if (push === null) return this.plan();
    if (push === 'done') {
      this.goalDeg = NaN;
      return this.planWith(drive);
    }
    this.pushDegS2 = push.degS2;
    return push.forS;
  }

  /** Chooses the acceleration that meets the order soonest, and gives the seconds it holds for. */
  private plan(): number {
    const { accelerationDegS2: limit, goalRateDegS } = this;
    const closingDegS = this.rateDegS - goalRateDegS;
    const errorDeg = this.goalDeg - this.motorDeg;
    const spareDeg = errorDeg - (closingDegS * Math.abs(closingDegS)) / (2 * limit);
    if (!(Math.abs(spareDeg) > TINY)) {
      if (Math.abs(closingDegS) > TINY) {
        this.pushDegS2 = closingDegS > 0 ? -limit : limit;
        return Math.abs(closingDegS) / limit;
      }
      this.rateDegS = goalRateDegS;
      this.pushDegS2 = 0;
      return Infinity;
    }
    const way = spareDeg > 0 ? 1 : -1;
    const towardDegS = way * closingDegS;
    const fastestDegS = this.speedDegS - way * goalRateDegS;
    if (towardDegS < fastestDegS - TINY) {
      const peakDegS = Math.sqrt(limit * way * errorDeg + (towardDegS * towardDegS) / 2);
      this.pushDegS2 = way * limit;
      return Math.max((Math.min(peakDegS, fastestDegS) - towardDegS) / limit, TINY / limit);
    }
    this.pushDegS2 = 0;
    return towardDegS > TINY ? (way * spareDeg) / towardDegS : Infinity;
  }

  private travel(spanS: number): void {
    if (!this.moving) this.starts++;
    this.moving = true;
    const fromDeg = this.motorDeg;
    const { halfPlayDeg } = this;
    this.motorDeg += (this.rateDegS + (this.pushDegS2 * spanS) / 2) * spanS;
    this.rateDegS += this.pushDegS2 * spanS;
    if (Math.abs(this.rateDegS) < TINY / 2) this.rateDegS = 0;
    this.goalDeg += this.goalRateDegS * spanS;
    const draggedDeg = clamp(
      this.axisDeg,
      this.motorDeg - halfPlayDeg,
      this.motorDeg + halfPlayDeg,
    );
    this.axisDeg = clamp(draggedDeg, this.minDeg, this.maxDeg);
    if (this.axisDeg !== draggedDeg) {
      this.motorDeg += this.axisDeg - draggedDeg;
      this.rateDegS = 0;
    }
    this.travelledDeg += Math.abs(this.motorDeg - fromDeg);
  }
}
