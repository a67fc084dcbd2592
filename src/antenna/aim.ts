import { applyOffset, type Direction, offsetBetween, separationDeg } from '../core/angles.js';
import type { Cancel } from '../core/clock.js';
import { Listeners } from '../core/listeners.js';
import type { Mount } from '../mount/types.js';
import type { Target } from '../sky/target.js';
import type { Source } from '../station/types.js';
import { type Controller, directionOfStream, type Order } from '../tracking/types.js';
import type { Context } from './context.js';
import type { Aim, AimChange, AimRecord } from './interface.js';
import { PredictionWatch, StreamWatch } from './jump-watch.js';

/** With no carrier to guard, a jump matters only to what the receiver has heard. */
const IDLE_CHECK_MS = 1000;

/** With no reading for this long, a dish that was coming to rest may have been taken anywhere. */
const UNWATCHED_MS = 1000;

const STREAM_LEAPT = 'the stream of positions leapt';

const MOVES: Record<Order['kind'], string> = {
  stop: 'the antenna was stopped while off its target',
  point: 'the antenna was moved by hand',
  jog: 'the antenna was moved by hand',
  stow: 'the antenna was stowed',
  follow: 'the antenna was given a new target',
  track: 'the antenna was given a new target',
};

export const moveBy = (order: Order, source: Source | null): AimChange => ({
  byDeg: Infinity,
  cause: MOVES[order.kind],
  source,
});

const copyOf = ({ azDeg, elDeg }: Direction): { azDeg: number; elDeg: number } => ({
  azDeg,
  elDeg,
});

/** Where one antenna's beam belongs, and when that jumps. */
export class AntennaAim implements Aim {
  private readonly changes = new Listeners<AimChange>();
  private watchers = 0;
  private order: Order = { kind: 'stop' };
  /** Where an idle dish belongs. One that was stopped on a target belongs where that goes. */
  private rest: { record: AimRecord; at: () => Direction | null } | null = null;
  private prediction: PredictionWatch | null = null;
  private stream = new StreamWatch();
  /** The last reading of a dish that is coming to rest after a stop. */
  private runOut: { direction: Direction; atMs: number } | null = null;
  /** The last reading of a dish with no order. */
  private lastSeen: Direction | null = null;
  private checkAtMs = 0;
  private slips = 0;

  constructor(
    private readonly controller: Controller,
    private readonly mount: Mount,
    private readonly beamwidthDeg: number,
    private readonly context: Context,
  ) {
    mount.onReading(() => this.watchMount());
    context.onClockStep(() => this.watchPrediction());
  }

  get direction(): Direction | null {
    return this.rest ? this.rest.at() : this.controller.status.estimate;
  }

  get target(): Target | null {
    return this.prediction?.target ?? null;
  }

  get approach(): Aim['approach'] {
    const { phase, aimed, probing } = this.controller.status;
    if (phase === 'acquiring') return probing ? 'acquiring' : 'confirming';
    if (this.rest !== null) return null;
    if (phase === 'idle') return aimed || this.mount.status.moving ? 'slewing' : null;
    return phase === 'slewing' || phase === 'waiting' ? 'slewing' : null;
  }

  get record(): AimRecord | null {
    const { order, direction } = this;
    if (order.kind === 'track') return { target: order.targetId };
    if (order.kind === 'follow') {
      return { rest: copyOf(directionOfStream(order, this.mount)), streamed: true };
    }
    return direction && (this.rest?.record ?? null);
  }

  onChange(listener: (change: AimChange) => void): Cancel {
    const cancel = this.changes.add(listener);
    this.watchers++;
    return () => {
      this.watchers--;
      cancel();
    };
  }

  get standing(): Direction | null {
    const { direction, runningOut } = this.mount.status;
    // Where it is found after a gap in the readings, nobody has asked for.
    if (direction === null) return this.lastSeen;
    return this.order.kind === 'stop' && !runningOut ? copyOf(direction) : null;
  }

  adopt(stoodAt: Direction | null, isForTarget = false): void {
    const staysOnTarget = isForTarget && this.rest !== null;
    const isIdle = this.controller.status.state === 'manual.idle' && !staysOnTarget;
    if (isIdle) this.rest = this.prediction = this.runOut = null;
    this.controller.adopt();
    if (isIdle && stoodAt) this.restAt({ rest: stoodAt });
    this.watchMount();
  }

  restore(record: AimRecord): boolean {
    const { order, controller } = this;
    if (record.rest === undefined)
      return order.kind === 'track' && order.targetId === record.target;
    if (this.rest !== null) return JSON.stringify(this.rest.record) === JSON.stringify(record);
    if (order.kind !== 'stop' || controller.status.state !== 'manual.idle') return false;
    if (record.target !== undefined && !this.context.targets.has(record.target)) return false;
    this.restAt(record);
    if (record.streamed) this.stream.add(record.rest, this.context.clock.monotonicMs());
    controller.adopt();
    return true;
  }

  /** The move that an order would be, or `null` for a stream that stays within the beam. */
  moveOf(order: Order, source: Source | null): AimChange | null {
    if (order.kind !== 'follow' || order.alone || !this.isOnStream) return moveBy(order, source);
    const direction = directionOfStream(order, this.mount);
    const byDeg = this.stream.leapDeg(direction, this.context.clock.monotonicMs());
    return byDeg > this.beamwidthDeg ? { byDeg, cause: STREAM_LEAPT, source: null } : null;
  }

  /** Gives the controller an order, and tells what that does to the aim. */
  take(order: Order, source: Source | null, cause = MOVES[order.kind]): void {
    // A stop keeps the aim, and would hide a jump that has come since the last tick.
    if (order.kind === 'stop') this.watchPrediction();
    const { controller, context, isOnStream, order: before } = this;
    const { estimate, prediction, mode } = controller.status;
    controller.order(order);
    this.order = order;
    if (order.kind !== 'stop') this.lastSeen = null;
    if (order.kind === 'stop' && controller.status.aimed) return this.stay(before, estimate);
    // Stopping an idle dish changes nothing, and start-up may be about to give it back its aim.
    if (source && order.kind === 'stop' && before.kind === 'stop' && this.rest === null) return;
    this.rest = this.runOut = null;
    if (order.kind === 'follow') {
      if (!isOnStream || order.alone) this.stream = new StreamWatch();
      this.prediction = null;
      const direction = directionOfStream(order, this.mount);
      const nowMs = context.clock.monotonicMs();
      const byDeg = this.stream.leapDeg(direction, nowMs);
      this.stream.add(direction, nowMs);
      // The dish is there already, and the wait to find that out would interrupt its carrier.
      if (isOnStream && !order.alone && before.kind !== 'follow')
        this.restAt({ rest: copyOf(direction) });
      if (byDeg === Infinity) return this.changes.emit({ byDeg, cause, source });
      return this.jumped(byDeg, STREAM_LEAPT);
    }
    const same = order.kind === 'track' && before.kind === 'track' && mode !== 'manual';
    if (same && order.subject === before.subject) {
      if (order.target !== before.target) this.watch(order.target);
      const learntDeg = estimate && prediction ? separationDeg(estimate, prediction) : 0;
      if (order.mode === 'program') this.jumped(learntDeg, 'program track left the learnt offset');
      return;
    }
    this.watch(order.kind === 'track' ? order.target : null);
    this.changes.emit({ byDeg: Infinity, cause, source });
  }

  tick(nowMs: number): void {
    if (this.order.kind === 'follow' && this.controller.status.phase !== 'slewing')
      this.rest = null;
    if (this.prediction === null || (this.watchers === 0 && nowMs < this.checkAtMs)) return;
    this.checkAtMs = nowMs + IDLE_CHECK_MS;
    this.watchPrediction();
  }

  /** It follows a stream, or keeps a carrier that it found where a stream had left the dish. */
  private get isOnStream(): boolean {
    return this.order.kind === 'follow' || this.rest?.record.streamed === true;
  }

  private watchPrediction(): void {
    const byDeg = this.prediction?.jumpedDeg() ?? 0;
    if (byDeg === 0) return;
    const movers = this.context.site.travel
      ? "the platform's position, a clock step or new orbit data"
      : 'a clock step or new orbit data';
    const cause =
      this.target?.motion === 'reported'
        ? 'the position of the target leapt'
        : `${movers} moved the prediction`;
    if (!this.beaconMustConfirm) this.jumped(byDeg, cause);
    if (byDeg > this.beamwidthDeg / 2) this.controller.predictionJumped();
  }

  /** In these states nothing radiates until the beacon shows the main lobe, wherever that is. */
  private get beaconMustConfirm(): boolean {
    const { state } = this.controller.status;
    return state.startsWith('auto.') && state !== 'auto.coasting' && state !== 'auto.fallenBack';
  }

  private jumped(byDeg: number, cause: string): void {
    if (byDeg > 0) this.changes.emit({ byDeg, cause, source: null });
  }

  private watch(target: Target | null): void {
    this.prediction = target && new PredictionWatch(target, this.context.clock);
    this.prediction?.jumpedDeg();
  }

  /** A stop must not end an inhibit, and the target goes on moving though the antenna does not. */
  private stay(before: Order, estimate: Direction | null): void {
    if (estimate === null) return;
    const target = before.kind === 'track' ? before.targetId : undefined;
    this.restAt({ target, rest: copyOf(estimate), utcMs: this.context.clock.utcMs() });
  }

  private restAt(record: AimRecord): void {
    const { targets, clock } = this.context;
    const rest = record.rest as Direction;
    const known = record.target !== undefined && targets.has(record.target);
    const target = known ? targets.get(record.target).target : null;
    const then = target?.lookAt(record.utcMs ?? clock.utcMs());
    const offset = then && offsetBetween(then, rest);
    const at = (): Direction | null => {
      const look = target?.lookAt(clock.utcMs());
      return target === null ? rest : look && offset ? applyOffset(look, offset) : null;
    };
    this.rest = { record, at };
    this.runOut = null;
    this.watch(target);
  }

  private watchMount(): void {
    const { slips, direction, moving, runningOut, arrived, measuredAtMs } = this.mount.status;
    if (direction && this.order.kind === 'stop') this.lastSeen = copyOf(direction);
    if (slips !== this.slips) {
      this.slips = slips;
      if (!this.beaconMustConfirm) this.jumped(Infinity, 'a position sensor may have slipped');
    }
    if (this.rest !== null || !this.controller.status.aimed || direction === null) return;
    const { order, runOut } = this;
    if (runOut && measuredAtMs - runOut.atMs > UNWATCHED_MS) {
      return this.restAt({ rest: runOut.direction });
    }
    // Only a move that was ordered is waited for. Nobody asked for a direction reached any other way.
    if (moving && order.kind === 'point') return;
    if (moving && runningOut) {
      this.runOut = { direction: copyOf(direction), atMs: measuredAtMs };
      return;
    }
    // After a gap in the readings, the first one at rest may be far from where the dish was sent.
    const strayed = order.kind === 'point' && !arrived;
    this.restAt({ rest: copyOf(strayed ? this.mount.directionOf(order.axes) : direction) });
  }
}
