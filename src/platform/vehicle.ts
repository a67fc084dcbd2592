import type { Attitude } from '../core/attitude.js';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import type { AttitudeSource } from '../mount/attitude-source.js';
import type { ParkedAttitude } from './attitude/parked.js';
import type { SensedAttitude } from './attitude/sensed.js';
import type { ParkedConfig, PlatformConfig } from './config.js';
import type { Context } from './context.js';
import { KeptDoubt } from './kept-doubt.js';
import type { Position } from './position.js';
import { attitudeOf, positionOf, trustJumpAfterMs } from './sensors.js';
import { type PlatformStatus, platformView } from './view.js';

/**
 * A ship or a land vehicle. An unknown position is a problem for its mounts just as an unknown
 * attitude is: either way they cannot tell where the satellite lies from the deck.
 */
export class Vehicle implements AttitudeSource {
  problem: string | null = null;
  private readonly attitude: SensedAttitude | ParkedAttitude;
  private readonly position: Position | undefined;
  /** As of the last tick, which is also when the site moves. */
  private positionProblem: string | null;
  /** Only where a person must vouch for a sensor. Elsewhere time alone ends a doubt. */
  private readonly kept: KeptDoubt | undefined;
  private readonly listeners = new Listeners();
  private readonly show: (status: PlatformStatus) => void;

  constructor(
    private readonly context: Context,
    config: PlatformConfig,
    pointingLimitDeg: () => number,
  ) {
    this.attitude = attitudeOf(context, config, this.changed);
    this.position = positionOf(context, config);
    this.positionProblem = this.position?.problem ?? null;
    const waitsForPerson = trustJumpAfterMs(context, config) === Infinity;
    this.kept = waitsForPerson ? new KeptDoubt(context.store) : undefined;
    this.show = platformView(context, pointingLimitDeg);
    this.changed();
    context.onClockStep(() => this.position?.advance());
  }

  get moves(): boolean {
    return this.attitude.moves;
  }

  get hasHeading(): boolean {
    return this.attitude.hasHeading;
  }

  attitudeAt(atMs: number): Attitude | null {
    return this.problem === null ? this.attitude.attitudeAt(atMs) : null;
  }

  onChange(listener: () => void): Cancel {
    return this.listeners.add(listener);
  }

  tick(): void {
    const { attitude, position, hasHeading } = this;
    position?.advance();
    const positionProblem = position?.problem ?? null;
    if (positionProblem !== this.positionProblem) {
      this.positionProblem = positionProblem;
      this.changed();
    }
    this.kept?.note((attitude.moves ? attitude.doubt : null) ?? position?.doubt ?? null);
    const { attitudeProblem } = this;
    const nowMs = this.context.clock.monotonicMs();
    const now = attitudeProblem === null ? attitude.attitudeAt(nowMs) : null;
    const uncertaintyDeg = now && attitude.moves ? attitude.uncertaintyDeg : null;
    this.show({ attitude: now, uncertaintyDeg, hasHeading, attitudeProblem, positionProblem });
  }

  park(figures: ParkedConfig): void {
    if (this.attitude.moves) {
      throw new BoresightError('unsupported', 'the attitude comes from a sensor, and is not set');
    }
    this.attitude.set(figures);
    this.changed();
    this.tick();
  }

  trust(): void {
    if (this.attitude.moves) this.attitude.trust();
    this.position?.trust();
    this.kept?.end();
    this.changed();
    this.tick();
  }

  reconfigure(parked: ParkedConfig | undefined): void {
    if (this.attitude.moves || parked === undefined) return;
    if (this.attitude.reconfigure(parked)) this.changed();
  }

  close(): void {
    if (this.attitude.moves) this.attitude.stop();
    if (this.position && this.positionProblem === null) void this.context.site.save();
  }

  private get attitudeProblem(): string | null {
    return this.kept?.inherited ?? this.attitude.problem;
  }

  private readonly changed = (): void => {
    this.problem = this.attitudeProblem ?? this.positionProblem;
    this.listeners.emit();
  };
}
