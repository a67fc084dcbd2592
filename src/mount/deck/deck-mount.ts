import {
  applyOffset,
  type Direction,
  namesDirection,
  offsetBetween,
  separationDeg,
} from '../../core/angles.js';
import { type Attitude, attitudeBetween, toDeck, toSky } from '../../core/attitude.js';
import { OnDelay } from '../../core/on-delay.js';
import { rounded } from '../../core/values.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import type { AttitudeSource } from '../attitude-source.js';
import { maskTest } from '../horizon.js';
import { SupervisedMount } from '../mount.js';
import type { DeckStatus, Demand, MountSetup, OnPlatform, PassPlan, SkyPath } from '../types.js';
import { RATE_SPAN_MS, TICK_MS } from '../types.js';
import { Cable } from './cable.js';
import { DeckFrame } from './deck-frame.js';
import { StrayGauge } from './stray-gauge.js';

/** Longer than it takes from one reading of the axes to the next, and on to a mute. */
const LOOK_AHEAD_MS = 300;
/** A feed is sent where it will belong this much later, which is about what its drive lags. */
const FEED_LEAD_MS = 150;
/** The receiver is given this long to hear the beacon again, before its absence means anything. */
const RETURN_MS = 2500;

const BLOCKED = 'An obstruction on the deck blocks the beam.';
const UNWINDING = 'The antenna is unwinding its cable.';

/** A mount on a ship or a vehicle. It is given directions in the sky, and its limits are the deck's. */
export class DeckMount extends SupervisedMount {
  override readonly platform: OnPlatform;
  private readonly deck: DeckFrame;
  private readonly view: { -readonly [Key in keyof DeckStatus]: DeckStatus[Key] } = {
    direction: null,
    sweep: null,
    strayDeg: 0,
    blocked: false,
    unwinding: false,
    hidden: null,
  };
  private readonly gauge: StrayGauge;
  private readonly meetsSkyline: ReturnType<typeof maskTest>;
  private readonly inSightFor = new OnDelay(RETURN_MS);
  private demand: Direction | null = null;

  constructor(setup: MountSetup, source: AttitudeSource) {
    super({ ...setup, carried: source.moves });
    const { geometry } = this;
    const winds = source.moves && geometry.hasWraps;
    this.deck = new DeckFrame(source);
    this.platform = {
      deck: this.deck,
      cable: winds ? new Cable(geometry.az, setup.beamwidthDeg) : null,
      status: this.view,
    };
    this.gauge = new StrayGauge(this.deck, setup.device.rotator.capabilities);
    this.meetsSkyline = maskTest(setup.config.horizon);
    this.onReading(() => this.look());
    // The beam stays where it is, so the interlocks need not judge it before its aim is corrected too.
    this.deck.corrections.add(() => this.supervisor.reconsider());
    this.deck.changes.add(() => {
      this.supervisor.reconsider();
      this.supervisor.readings.emit();
    });
  }

  override axesFor(direction: Direction): AxisAngles | null {
    return super.axesFor(toDeck(this.meanAttitude, direction));
  }

  /** A bearing is a true one, and names no wrap. */
  override axesForPoint({ azDeg, elDeg }: AxisAngles): AxisAngles {
    const isDirection = namesDirection(azDeg, elDeg);
    const onDeck = isDirection ? toDeck(this.meanAttitude, { azDeg, elDeg }) : { azDeg, elDeg };
    // Rounded, so that a refusal shows no more digits than anyone types.
    return super.axesForPoint({ azDeg: rounded(onDeck.azDeg, 4), elDeg: rounded(onDeck.elDeg, 4) });
  }

  override directionOf(axes: AxisAngles): Direction {
    return toSky(this.meanAttitude, super.directionOf(axes));
  }

  override rollDegAt(direction: Direction, atMs = this.clock.monotonicMs()): number {
    const { deck } = this;
    const ownDeg = super.rollDegAt(toDeck(deck.attitudeAt(atMs), direction));
    return deck.leanDeg(direction, atMs) + ownDeg;
  }

  /** A ship may turn during the pass, so there the plan only says where to wait. */
  override plan(path: SkyPath, fromUtcMs: number, toUtcMs: number): PassPlan {
    const attitude = this.meanAttitude;
    const onDeck: SkyPath = (utcMs) => {
      const direction = path(utcMs);
      return direction && toDeck(attitude, direction);
    };
    return super.plan(onDeck, fromUtcMs, toUtcMs);
  }

  override axesAlong(direction: Direction, plan: PassPlan): AxisAngles {
    return super.axesAlong(toDeck(this.meanAttitude, direction), plan);
  }

  override follow(demand: Demand, plan: PassPlan | null): void {
    const { deck, steering, status, view } = this;
    if (deck.problem !== null) return status.hasDemand ? void this.stop() : undefined;
    this.demand = demand;
    const nowMs = this.clock.monotonicMs();
    // The rate is that of the chord to where a lagging drive is sent, so the swell's bend is in it.
    const spanMs = Math.max(TICK_MS, steering.leadMs);
    const attitude = deck.attitudeAt(nowMs);
    const next = attitudeBetween(attitude, deck.attitudeAt(nowMs + spanMs), RATE_SPAN_MS / spanMs);
    const { azDeg, elDeg } = toDeck(attitude, demand);
    const onDeck = { azDeg, elDeg, soon: toDeck(next, demand.soon), precise: demand.precise };
    super.follow(onDeck, deck.moves ? null : plan);
    if (this.feed && deck.moves) {
      this.feed.leadDeg = this.rollDegAt(demand) - this.rollDegAt(demand, nowMs + FEED_LEAD_MS);
    }
    const { cable } = this.platform;
    if (cable === null || steering.goal !== 'follow' || status.axes === null) return;
    steering.aim.azDeg = cable.place(steering.aim.azDeg, status.axes.azDeg, view.blocked, nowMs);
    this.noteUnwinding();
  }

  override tick(): void {
    const { view, steering } = this;
    if (steering.goal !== 'follow') this.platform.cable?.release();
    this.noteUnwinding();
    super.tick();
    this.gaugeStray();
    const cause = this.deck.problem ?? (view.unwinding ? UNWINDING : view.blocked ? BLOCKED : null);
    const returns = view.hidden !== null && this.isFarFromDemand;
    const inSight = this.inSightFor.holds(cause === null && !returns, this.clock.monotonicMs());
    view.hidden = cause ?? (inSight ? null : view.hidden);
  }

  protected override beamAt(axes: AxisAngles, atMs: number): Direction | null {
    const { deck } = this;
    return deck.problem === null ? toSky(deck.attitudeAt(atMs), super.directionOf(axes)) : null;
  }

  private get isFarFromDemand(): boolean {
    const { demand, status, setup } = this;
    if (demand === null || status.direction === null || this.steering.goal !== 'follow')
      return false;
    return status.limit === null && separationDeg(status.direction, demand) > setup.beamwidthDeg;
  }

  private get meanAttitude(): Attitude {
    return this.deck.meanAttitudeAt(this.clock.monotonicMs());
  }

  /** The interlocks hear of it at once, and not with the next reading. */
  private noteUnwinding(): void {
    const unwinding = (this.platform.cable?.state ?? 'following') !== 'following';
    if (unwinding === this.view.unwinding) return;
    this.view.unwinding = unwinding;
    this.supervisor.readings.emit();
  }

  private gaugeStray(): void {
    const { direction } = this.status;
    const atSea = this.deck.moves && direction !== null;
    this.view.strayDeg = atSea ? this.gauge.strayDeg(direction, this.clock.monotonicMs()) : 0;
  }

  private look(): void {
    const { view, deck } = this;
    const { axes, direction, measuredAtMs } = this.status;
    const beam = axes && super.directionOf(axes);
    view.direction = beam;
    view.blocked = beam !== null && this.meetsSkyline(beam, this.setup.beamwidthDeg / 2);
    view.sweep = beam && { middle: beam, reachDeg: 0 };
    const follows = this.steering.goal === 'follow';
    if (direction) this.gauge.read(direction, follows ? this.demand : null, measuredAtMs);
    this.gaugeStray();
    if (beam === null || direction === null || !follows) return;
    const ahead = toDeck(deck.attitudeAt(measuredAtMs + LOOK_AHEAD_MS), direction);
    const { crossElDeg, elDeg } = offsetBetween(beam, ahead);
    const middle = applyOffset(beam, { crossElDeg: crossElDeg / 2, elDeg: elDeg / 2 });
    view.sweep = { middle, reachDeg: separationDeg(beam, middle) };
  }
}
