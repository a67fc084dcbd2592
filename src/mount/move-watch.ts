import type { RotatorCapabilities } from '../equipment/rotator.js';
import { AxisSensor } from './axis-sensor.js';
import { DeadBand } from './dead-band.js';
import { GearPlay } from './gear-play.js';
import { Landings } from './landings.js';
import { SpeedGauge } from './speed-gauge.js';
import type { Travel } from './travel.js';
import type { AxisWear } from './wear.js';

/** In beamwidths a second: the slow speed of a drive with two, and a target that counts as still. */
const CREEP = 0.06;
const SLOW_TARGET = 0.01;
/** In beamwidths: an error that does not matter, and the most play that is waited for. */
const SLIGHT = 0.01;
const MOST_PLAY = 0.2;

/** `pushed`: it stands although its set-point is elsewhere. */
type Stage = 'resting' | 'pushed' | 'moving';

/** Watches one axis start and stop, and learns from that what it ignores and where it lands. */
export class MoveWatch {
  readonly sensor: AxisSensor;
  readonly deadBand: DeadBand;
  readonly landings: Landings;
  readonly play = new GearPlay();
  stage: Stage = 'resting';
  /** The set-points are fine ones, which the mount enlarges when the drive ignores them. */
  insists = false;
  private readonly gauge: SpeedGauge;
  private readonly latencyMs: number;
  private readonly creepDegS: number;
  private orderDeg = NaN;
  private orderRateDegS = 0;
  private orderAtMs = 0;
  private way = 0;
  private changedAtMs = -Infinity;
  private dueAtMs = 0;
  private readAtMs = 0;
  private startedAtMs = 0;
  /** When and where it began to ignore its set-points. */
  private refused = { fromMs: 0, atDeg: 0 };
  /** Where it stood, and the distances to its set-points since. */
  private readonly push = { fromDeg: 0, sigmaDeg: 0, atMs: 0, mostDeg: 0, sumDeg: 0, count: 0 };

  constructor(
    private readonly travel: Travel,
    { pollMs }: RotatorCapabilities,
    private readonly beamwidthDeg: number,
    private readonly wear: AxisWear,
  ) {
    this.sensor = new AxisSensor(travel, beamwidthDeg);
    this.deadBand = new DeadBand(wear, travel, beamwidthDeg);
    this.landings = new Landings(travel, wear);
    this.gauge = new SpeedGauge(travel, wear.speedDegS, beamwidthDeg);
    this.latencyMs = 100 + pollMs / 2;
    this.creepDegS = Math.min(travel.speedDegS / 2, CREEP * beamwidthDeg);
  }

  /** Where the beam is, as an angle of this axis. */
  get beamDeg(): number {
    return this.sensor.deg - this.play.slackDeg;
  }

  /** The latest set-point has had all the effect that it will have. */
  get isSettled(): boolean {
    return this.stage === 'resting' && this.readAtMs > this.dueAtMs;
  }

  isJammed(stallMs: number): boolean {
    return this.deadBand.isExceeded && this.readAtMs - this.refused.fromMs >= stallMs;
  }

  order(positionDeg: number, rateDegS: number, nowMs: number): void {
    const { sensor } = this;
    const changeDeg = positionDeg - this.orderAt(nowMs);
    this.orderDeg = positionDeg;
    this.orderRateDegS = rateDegS;
    this.orderAtMs = nowMs;
    const leastDeg = Math.min(
      sensor.stillDeg,
      0.9 * this.travel.resolutionDeg + (SLIGHT * this.beamwidthDeg) / 4,
    );
    if (Math.abs(changeDeg) < leastDeg) return;
    const pushDeg = Math.abs(positionDeg - sensor.deg);
    if (pushDeg < sensor.stillDeg && this.isSettled) return;
    const pathDeg = pushDeg + Math.abs(this.wear.shortfallDeg);
    this.way = Math.sign(changeDeg || positionDeg - sensor.deg);
    this.changedAtMs = nowMs;
    this.dueAtMs = nowMs + this.latencyMs + (1300 * pathDeg) / this.gauge.speedDegS;
    if (this.stage === 'resting') this.beginPush(nowMs);
    this.push.mostDeg = Math.max(this.push.mostDeg, pushDeg);
  }

  /** Nothing is ordered any more. */
  release(): void {
    this.orderDeg = NaN;
    this.excuse();
  }

  /** What the axis has ignored so far does not count. */
  excuse(): void {
    this.stage = 'moving';
    this.startedAtMs = -Infinity;
    if (this.deadBand.refusals > 0) this.deadBand.restart();
  }

  restart(): void {
    this.excuse();
    this.sensor.restart();
    this.play.restart();
    this.deadBand.restart();
  }

  read(deg: number, atMs: number): void {
    const { sensor } = this;
    const orderDeg = this.orderAt(atMs);
    this.readAtMs = atMs;
    sensor.read(deg, atMs, atMs < this.dueAtMs);
    this.play.read(sensor.deg, this.wear.hiddenPlayDeg, sensor.isNoisy ? this.way : 0);
    this.gauge.read(deg, orderDeg, atMs, sensor.noiseDeg);
    const offDeg = orderDeg - sensor.deg;
    if (this.stage === 'pushed') this.judgePush(Math.abs(orderDeg - this.push.fromDeg), atMs);
    else if (this.stage === 'moving') this.awaitRest(offDeg, atMs);
    else if (this.isTelling(Math.abs(offDeg), sensor.sigmaDeg)) this.beginPush(atMs);
  }

  /** A reading that has not changed for this long shows rest. */
  private get restMs(): number {
    return (
      300 +
      Math.min(
        (1000 * Math.max(this.travel.resolutionDeg, this.sensor.stillDeg)) / this.creepDegS,
        1500,
      )
    );
  }

  private orderAt(atMs: number): number {
    return this.orderDeg + (this.orderRateDegS * (atMs - this.orderAtMs)) / 1000;
  }

  /** A drive that obeyed a set-point this far away would be seen to move. */
  private isTelling(pushDeg: number, sigmaDeg: number): boolean {
    const moveDeg = pushDeg - Math.max(0, this.wear.shortfallDeg);
    const leastDeg = Math.max(
      0.9 * this.travel.resolutionDeg,
      1.5 * this.sensor.stillDeg,
      SLIGHT * this.beamwidthDeg,
    );
    return moveDeg > Math.max(leastDeg, 4 * sigmaDeg);
  }

  private beginPush(atMs: number): void {
    const { push, sensor } = this;
    this.stage = 'pushed';
    push.fromDeg = sensor.deg;
    push.sigmaDeg = sensor.sigmaDeg;
    push.atMs = atMs;
    push.mostDeg = 0;
    push.sumDeg = 0;
    push.count = 0;
  }

  private judgePush(pushDeg: number, atMs: number): void {
    const { push, sensor, deadBand } = this;
    push.mostDeg = Math.max(push.mostDeg, pushDeg);
    push.sumDeg += pushDeg;
    push.count++;
    const meanDeg = push.sumDeg / push.count;
    // A very slow axis shows its motion only over several pushes.
    const movedDeg = Math.abs(
      sensor.deg - (deadBand.refusals > 0 ? this.refused.atDeg : push.fromDeg),
    );
    const sigmaDeg = Math.sqrt(push.sigmaDeg ** 2 + sensor.sigmaDeg ** 2);
    // Noise must not pass for a start while a jam is being tested for.
    const doubted = deadBand.refusals > 0 && sensor.isNoisy;
    const likelyDeg = Math.max(sensor.stillDeg, (doubted ? 3.5 : 2) * sigmaDeg);
    const clearDeg = Math.max(sensor.stillDeg, (doubted ? 6 : 3.5) * sigmaDeg);
    if (movedDeg > clearDeg) return this.start(atMs);
    // A motor must cross all the play of its gears before the axis shows anything.
    const crossDeg = Math.min(
      2 * meanDeg,
      (MOST_PLAY * this.beamwidthDeg) / (1 + deadBand.refusals),
    );
    const patienceMs = 2 * this.latencyMs + this.restMs + (1000 * crossDeg) / this.creepDegS;
    if (atMs - push.atMs < patienceMs) return;
    if (!this.isTelling(meanDeg, sigmaDeg)) {
      this.stage = 'resting';
    } else if (movedDeg > likelyDeg) {
      this.start(atMs);
    } else {
      if (deadBand.refusals === 0) this.refused = { fromMs: push.atMs, atDeg: sensor.deg };
      if (this.insists) deadBand.ignored(meanDeg);
      this.stage = 'resting';
    }
  }

  private start(atMs: number): void {
    this.stage = 'moving';
    this.startedAtMs = atMs;
    if (this.insists) this.deadBand.started(this.push.mostDeg);
  }

  private awaitRest(offDeg: number, atMs: number): void {
    const { sensor } = this;
    const stillMs = atMs - Math.max(sensor.changedAtMs, this.startedAtMs);
    const driftDegS = Math.abs(this.orderRateDegS);
    const isDue = atMs > this.dueAtMs + (sensor.isNoisy ? this.restMs : 0);
    if (stillMs < (isDue ? this.restMs : 3 * this.restMs + this.latencyMs)) return;
    this.stage = 'resting';
    // A relay drive that is sent its set-point again while it coasts turns back.
    const lastMs = driftDegS === 0 ? this.orderAtMs : this.changedAtMs;
    const oneMove = lastMs <= this.startedAtMs && this.changedAtMs >= this.push.atMs;
    const wentItsWay = this.way * (sensor.deg - this.push.fromDeg) > 0;
    // An axis that stops further off than this has met a limit.
    const arrived = Math.abs(offDeg) < this.beamwidthDeg / 4;
    const slow = driftDegS < SLOW_TARGET * this.beamwidthDeg;
    if (isDue && oneMove && wentItsWay && arrived && slow) {
      this.landings.note(this.way * offDeg, this.way * this.play.side);
    }
  }
}
