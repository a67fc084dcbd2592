import { clamp } from '../../src/core/angles.js';

/** A motor, and what it has been told. */
export interface Motor {
  readonly motorDeg: number;
  readonly rateDegS: number;
  /** NaN while the order is a rate alone. */
  readonly goalDeg: number;
  readonly goalRateDegS: number;
  readonly speedDegS: number;
  readonly accelerationDegS2: number;
}

/** A constant acceleration, and how long it lasts. */
export interface Push {
  readonly degS2: number;
  readonly forS: number;
}

/** A way of driving a motor that falls short of the ideal one. */
export interface Drive {
  /** A new order has been given. */
  ordered(motor: Motor): void;
  /** `null` leaves the motor to the ideal drive, and `done` ends the order. */
  push(motor: Motor): Push | 'done' | null;
}

const TINY = 1e-9;
const SHORTEST_PUSH_S = 0.001;
const SERVO_STEP_S = 0.02;

/** Runs fast, then slowly, cuts the power at the set-point, and coasts on past it. */
export class TwoSpeedDrive implements Drive {
  private way = 0;
  private brakingDegS2 = 0;

  constructor(
    private readonly slowSpeedDegS: number,
    private readonly slowWithinDeg: number,
    private readonly coastS: number,
  ) {}

  ordered({ goalDeg, motorDeg }: Motor): void {
    this.way = Math.sign(goalDeg - motorDeg);
  }

  push(motor: Motor): Push | 'done' | null {
    const { way } = this;
    const { rateDegS } = motor;
    if (Number.isNaN(motor.goalDeg)) return motor.goalRateDegS === 0 ? this.coast(rateDegS) : null;
    const leftDeg = way * (motor.goalDeg - motor.motorDeg);
    if (leftDeg <= TINY) return 'done';
    // A motor is not reversed until it has run down.
    if (way * rateDegS < -TINY) return this.coast(rateDegS);
    this.brakingDegS2 = 0;
    const far = leftDeg > this.slowWithinDeg + TINY;
    const wantedDegS = far ? motor.speedDegS : Math.min(this.slowSpeedDegS, motor.speedDegS);
    const stretchDeg = far ? leftDeg - this.slowWithinDeg : leftDeg;
    const stretchS = Math.max(stretchDeg / Math.max(wantedDegS, way * rateDegS), SHORTEST_PUSH_S);
    const lackDegS = wantedDegS - way * rateDegS;
    if (Math.abs(lackDegS) < TINY) return { degS2: 0, forS: stretchS };
    const degS2 = lackDegS > 0 ? motor.accelerationDegS2 : -motor.speedDegS / (this.coastS || 0.1);
    return { degS2: way * degS2, forS: Math.min(lackDegS / degS2, stretchS) };
  }

  private coast(rateDegS: number): Push | null {
    if (Math.abs(rateDegS) < TINY || this.coastS === 0) {
      this.brakingDegS2 = 0;
      return null;
    }
    this.brakingDegS2 ||= Math.abs(rateDegS) / this.coastS;
    const { brakingDegS2 } = this;
    return { degS2: -Math.sign(rateDegS) * brakingDegS2, forS: Math.abs(rateDegS) / brakingDegS2 };
  }
}

/** A position loop around a rate loop, with too little damping. */
export class RingingServo implements Drive {
  private readonly positionGain: number;
  private readonly rateGain: number;

  constructor(overshootPct: number, loopHz: number) {
    const decay = -Math.log(overshootPct / 100);
    const damping = decay / Math.hypot(Math.PI, decay);
    const naturalRadS = 2 * Math.PI * loopHz;
    this.positionGain = naturalRadS / (2 * damping);
    this.rateGain = 2 * damping * naturalRadS;
  }

  ordered(): void {}

  push(motor: Motor): Push | null {
    const { rateDegS, goalRateDegS, speedDegS, accelerationDegS2 } = motor;
    const closingDegS = rateDegS - goalRateDegS;
    // The push lasts a whole step, so it is worked out for the middle of the step.
    const errorDeg = motor.goalDeg - motor.motorDeg - (closingDegS * SERVO_STEP_S) / 2;
    if (!(Math.abs(errorDeg) + Math.abs(closingDegS) > 1e-5 * speedDegS)) return null;
    const brakesFromDegS = Math.sqrt(2 * accelerationDegS2 * Math.abs(errorDeg));
    const closeAtDegS = clamp(this.positionGain * errorDeg, -brakesFromDegS, brakesFromDegS);
    const wantedDegS = clamp(goalRateDegS + closeAtDegS, -speedDegS, speedDegS);
    const degS2 =
      (this.rateGain * (wantedDegS - rateDegS)) / (1 + (this.rateGain * SERVO_STEP_S) / 2);
    return { degS2: clamp(degS2, -accelerationDegS2, accelerationDegS2), forS: SERVO_STEP_S };
  }
}
