import { type Actor, createActor } from 'xstate';
import type { Cancel } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { Listeners } from '../core/listeners.js';
import type { Json } from '../core/values.js';
import { WideBeam } from './acquisition/hand-over.js';
import type { Activity, LiveStatus, TrackingContext } from './activity.js';
import { assignmentOf, hearsBeaconOf } from './assignment.js';
import { lengthOf } from './beam.js';
import { antennaMachine, type AntennaSnapshot } from './chart/machine.js';
import { fallBackWords, NO_HEADING, snapshotWith, trustOf, viewOf } from './chart/views.js';
import { checkOrder, lackFor } from './check-order.js';
import { Stabilised } from './deck/stabilised.js';
import { watchDeck, whyHidden } from './deck/watch-deck.js';
import { Following, jog, point, stow } from './manual.js';
import { LevelMonitor } from './sensing/level-monitor.js';
import { TargetTrack } from './target-track.js';
import { type Controller, type ControllerSetup, type Order, TRACKING_MODES } from './types.js';
import type { PathPoint, TargetFindings, TrackingMode, TrackOrder, Trust } from './types.js';

/** In beamwidths. Program track would be outside the beam of a beacon found this far off. */
const OFF_PREDICTION = 0.5;

const NO_LOOP = { uncertaintyDeg: null, probing: false, levelUnusable: null, fellBack: null };
const NO_AIM = { demand: null, prediction: null, estimate: null, plan: null, targetUnknown: null };

class ChartController implements Controller {
  readonly status: LiveStatus;
  readonly modes: readonly TrackingMode[];

  private readonly actor: Actor<typeof antennaMachine>;
  private readonly context: TrackingContext;
  private readonly changes = new Listeners();
  private readonly stopListening: Cancel[] = [];
  private snapshot: AntennaSnapshot;
  private activity: Activity | null = null;
  /** The last order to track. Its beacon is listened for after a stop too. */
  private tracked: TrackOrder | null = null;
  private lastTrack: TargetTrack | null = null;
  private earlierFindings: TargetFindings | null = null;
  private slips = 0;

  constructor(private readonly setup: ControllerSetup) {
    const { clock, mount, receiver, config, report, trust } = setup;
    const machine = antennaMachine.provide({
      actions: {
        halt: () => void mount.stop(),
        announceFallBack: ({ context }) => report('fell-back', fallBackWords(context)),
        announceReturn: ({ context }) =>
          report(
            'beacon-back',
            `The beacon is back; resuming ${context.assignment?.mode} tracking.`,
          ),
      },
    });
    const snapshot = trust ? machine.getPersistedSnapshot(snapshotWith(trust)) : undefined;
    this.actor = createActor(machine, { clock, snapshot });
    this.snapshot = this.actor.getSnapshot();
    this.status = { ...viewOf(this.snapshot), ...NO_LOOP, ...NO_AIM, levelDbm: null, locked: null };
    this.modes = TRACKING_MODES.filter((mode) => lackFor(mode, setup) === null);
    const { lockThresholdDbm } = config;
    const sampleMs = receiver?.receiver.capabilities.sampleMs;
    const levels =
      sampleMs !== undefined && lockThresholdDbm !== undefined
        ? new LevelMonitor(lockThresholdDbm, sampleMs, clock.monotonicMs())
        : null;
    const wide =
      config.wideBeam && setup.wideReceiver
        ? new WideBeam(config.wideBeam, setup.wideReceiver, mount, clock.monotonicMs())
        : null;
    if (wide) this.stopListening.push(wide.close);
    this.context = {
      ...setup,
      status: this.status,
      levels,
      wide,
      is: (tag) => this.snapshot.hasTag(tag),
      send: (event) => this.actor.send(event),
    };
    const stopLevels = receiver?.onReading((readings, atMs) => {
      const { levelDbm } = readings;
      if (levelDbm == null || !Number.isFinite(levelDbm)) return;
      levels?.add(levelDbm, atMs);
      this.track?.take({ atMs, levelDbm }, readings);
    });
    // A slip must be in the basis before any interlock judges the reading that showed it.
    this.stopListening.push(mount.onReading(() => this.watchSlips()));
    if (stopLevels) this.stopListening.push(stopLevels);
    this.actor.subscribe((next) => this.publish(next));
    this.actor.start();
    if (mount.platform) {
      this.stopListening.push(watchDeck(mount.platform.deck, this.context, () => this.placed()));
    }
  }

  check(order: Order): void {
    const openLoop = order.kind === 'track' ? order.mode === 'program' : order.kind === 'follow';
    if (openLoop && this.context.is('headingUnknown'))
      throw new BoresightError('refused', NO_HEADING);
    checkOrder(order, this.setup);
  }

  order(order: Order): void {
    this.check(order);
    this.watchFault();
    const streams = this.activity instanceof Following || this.activity instanceof Stabilised;
    if (order.kind !== 'follow' || order.alone || !streams) {
      const before = this.track;
      this.activity = null;
      Object.assign(this.status, NO_LOOP, NO_AIM);
      this.activity = this.begin(order, before);
    }
    if (order.kind !== 'follow') return;
    if (this.activity instanceof Following) this.activity.add(order.axes, order.guide);
    else if (this.activity instanceof Stabilised && order.sky) this.activity.add(order.sky);
  }

  tick(): void {
    const { status, context } = this;
    this.watchFault();
    status.levelDbm = context.receiver?.values.levelDbm ?? null;
    if (context.levels) context.levels.hidden = whyHidden(context);
    status.locked = context.levels?.hearsBeacon(context.clock.monotonicMs()) ?? null;
    if (context.is('listening')) this.listen();
    this.activity?.tick();
  }

  onChange(listener: () => void): Cancel {
    return this.changes.add(listener);
  }

  fail(reason: string): void {
    this.actor.send({ type: 'FAULT', reason });
  }

  reset(): void {
    this.actor.send({ type: 'RESET' });
  }

  vouch(): void {
    this.actor.send({ type: 'VOUCH' });
  }

  adopt(): void {
    this.actor.send({ type: 'ADOPT', heard: this.hearsBeacon() });
  }

  predictionJumped(): void {
    this.actor.send({ type: 'JUMP' });
  }

  missesBeacon(): boolean {
    const following = this.status.state === 'program.following';
    return following && this.snapshot.context.declaresBeacon && !this.hearsBeacon();
  }

  trust(): Trust | null {
    return trustOf(this.snapshot);
  }

  lobeDbm(): number | null {
    return this.track?.lobeDbm ?? null;
  }

  learnt(): Json {
    return this.track?.learnt() ?? null;
  }

  learntPath(): PathPoint[] {
    return this.track?.learntPath() ?? [];
  }

  findings(): TargetFindings | null {
    return this.lastTrack?.findings() ?? this.earlierFindings;
  }

  clockStepped(): void {
    this.track?.startOver();
  }

  distrustLevel(reason: string | null): void {
    const { levels } = this.context;
    if (levels !== null) levels.distrust = reason;
  }

  close(): void {
    for (const stop of this.stopListening) stop();
    this.actor.stop();
  }

  private get track(): TargetTrack | null {
    return this.activity instanceof TargetTrack ? this.activity : null;
  }

  private begin(order: Order, before: TargetTrack | null): Activity | null {
    const { context } = this;
    const { send, mount } = context;
    switch (order.kind) {
      case 'stop':
        send({ type: 'STOP', keepsAim: order.keepsAim ?? false });
        return null;
      case 'point':
        send({ type: 'POINT' });
        return point(context, order.axes);
      case 'jog':
        send({ type: 'JOG', durationMs: order.durationMs });
        return jog(context, order.azRateDegS, order.elRateDegS);
      case 'stow':
        send({ type: 'STOW' });
        return mount.stowAxes && stow(context, mount.stowAxes);
      case 'follow':
        send({ type: 'FOLLOW' });
        return order.sky ? new Stabilised(context) : new Following(context);
      case 'track':
        return this.beginTrack(order, before);
    }
  }

  private beginTrack(order: TrackOrder, before: TargetTrack | null): Activity {
    const { context } = this;
    // A change of mode must not lose a satellite that has moved far from its prediction.
    const origin = order.target === before?.order.target ? before.offset : undefined;
    const wasProven = this.snapshot.matches({ target: 'proven' });
    this.tracked = order;
    context.send({ type: 'TRACK', assignment: assignmentOf(order, this.setup) });
    if (order.mode !== 'program') this.status.locked = false;
    else if (wasProven && origin && lengthOf(origin) > OFF_PREDICTION) {
      const offDeg = Number((lengthOf(origin) * context.beamwidthDeg).toPrecision(2));
      const reason = `The beacon was found ${offDeg}° from this prediction.`;
      context.send({ type: 'DOUBT', reason });
    }
    this.earlierFindings = this.findings();
    this.lastTrack = new TargetTrack(context, order, origin);
    return this.lastTrack;
  }

  private publish(snapshot: AntennaSnapshot): void {
    if (snapshot === this.snapshot) return;
    const { status } = this;
    this.snapshot = snapshot;
    Object.assign(status, viewOf(snapshot));
    if (!snapshot.hasTag('closedLoop')) {
      Object.assign(status, NO_LOOP);
      this.track?.openLoop();
    }
    if (status.state === 'auto.fallenBack') status.fellBack = fallBackWords(snapshot.context);
    // A move that has arrived goes on showing its demand.
    if (status.mode === 'manual' && status.phase !== 'slewing' && !status.aimed)
      this.activity = null;
    if (this.activity === null) Object.assign(status, NO_AIM);
    this.changes.emit();
  }

  private hearsBeacon(): boolean {
    const { tracked, setup, context } = this;
    return tracked !== null && hearsBeaconOf(tracked, setup, context.levels);
  }

  private listen(): void {
    const fallenBack = this.status.state === 'auto.fallenBack';
    const heard = fallenBack ? this.status.locked === true : this.hearsBeacon();
    if (heard !== this.context.is('heard')) this.actor.send({ type: heard ? 'HEARD' : 'UNHEARD' });
  }

  /** A vehicle stands otherwise. A target is found again, but angles worked out before are wrong. */
  private placed(): void {
    this.track?.startOver();
    const byAngles = this.activity instanceof Following || this.status.state === 'manual.moving';
    if (byAngles) this.actor.send({ type: 'DROPPED' });
  }

  private watchFault(): void {
    const { fault } = this.setup.mount.status;
    if (fault !== null && this.status.fault === null) this.fail(fault.message);
  }

  private watchSlips(): void {
    const { slips, slip } = this.setup.mount.status;
    if (slips === this.slips) return;
    this.slips = slips;
    this.actor.send({ type: 'SLIP', reason: `A position sensor may have slipped: ${slip}` });
    // What was learnt counts from the sensor, so the lobe must be found and proven again.
    this.track?.startOver();
  }
}

export function createController(setup: ControllerSetup): Controller {
  return new ChartController(setup);
}
