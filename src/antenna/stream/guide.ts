import { separationDeg } from '../../core/angles.js';
import type { AxisAngles } from '../../equipment/rotator.js';
import type { PassPlan } from '../../mount/types.js';
import type { Order, StreamGuide } from '../../tracking/types.js';
import type { Context } from '../context.js';
import type { AntennaParts } from '../parts.js';
import type { Candidate } from './candidates.js';
import { Recogniser } from './recogniser.js';
import { outrunsOverlap, turnedOver } from './turn-over.js';
import { nextStep, type StreamStep } from './wraps.js';

/** A plan that begins further than this from the axes begins with a swing across the sky. */
const SWING_DEG = 45;
/** A position this far along the path from the satellite was sent ahead of it on purpose. */
const LEAD_DEG = 2;

const WAYS: Record<PassPlan['strategy'], string> = {
  normal: 'upright',
  flip: 'turned over',
  'over-the-top': 'over the top',
};

/** Chooses the wrap and the flip for the positions that another program sends. They say where to point. */
export class PassGuide implements StreamGuide {
  targetId: string | null = null;
  plan: PassPlan | null = null;
  leads = false;
  axes: AxisAngles = { azDeg: 0, elDeg: 0 };
  private readonly steps = new WeakMap<Order, StreamStep>();
  private last: StreamStep | null = null;
  private recogniser: Recogniser | null = null;
  private candidate: Candidate | null = null;
  /** Who has chosen the side of the zenith for this pass. After a plan has, the dish stays on its side. */
  private side: 'client' | 'plan' | 'turned-over' = 'client';

  constructor(
    private readonly parts: AntennaParts,
    private readonly context: Context,
    private readonly hasCarrier: () => boolean,
  ) {
    context.onClockStep(() => this.startOver());
  }

  /** The order for a position. Nothing changes until that has been taken. */
  orderFor(typed: AxisAngles): Order {
    const step = nextStep(this.parts.mount, this.last, typed, this.context.clock.monotonicMs());
    const order: Order = { kind: 'follow', axes: step.axes, guide: this };
    this.steps.set(order, step);
    return order;
  }

  /** Told of every order that the antenna takes. */
  take(order: Order): void {
    const step = this.steps.get(order) ?? null;
    const { last, parts } = this;
    this.last = step;
    if (!step?.continues || step.namesWraps) this.side = 'client';
    else if (last && this.side === 'client' && parts.config.planStreams && !this.hasCarrier()) {
      if (outrunsOverlap(parts.mount, last, step)) this.side = 'turned-over';
    }
    if (!step?.continues || step.namesWraps) this.startOver();
    if (step === null) return;
    this.recogniser?.add(step.direction);
    const look = this.candidate?.target.lookAt(this.context.clock.utcMs());
    this.leads = look ? separationDeg(look, step.direction) > LEAD_DEG : false;
    this.place(step);
  }

  tick(nowMs: number): void {
    const { recogniser, last } = this;
    if (recogniser === null || last === null) return;
    recogniser.tick(nowMs);
    const changed = recogniser.chosen !== this.candidate;
    if (changed) this.adopt(recogniser.chosen);
    if (changed || this.plan !== null) this.place(last);
  }

  private startOver(): void {
    const { last, parts } = this;
    const isPlanned = last !== null && !last.namesWraps && parts.config.planStreams;
    this.recogniser = isPlanned ? new Recogniser(this.context, this.candidate) : null;
    this.adopt(null);
    if (last) this.place(last);
  }

  private place({ axes, direction: asked }: StreamStep): void {
    const { mount } = this.parts;
    const direction = mount.directionOf(axes);
    if (this.plan !== null) this.axes = mount.axesAlong(direction, this.plan);
    else if (this.side === 'plan') this.axes = mount.axesFor(direction) ?? axes;
    else if (this.side === 'turned-over') this.axes = turnedOver(mount, asked) ?? axes;
    else this.axes = axes;
  }

  private adopt(candidate: Candidate | null): void {
    const { id, mount } = this.parts;
    this.candidate = candidate;
    this.targetId = candidate?.targetId ?? null;
    this.plan = null;
    if (candidate === null) return;
    const { target, aosUtcMs, losUtcMs } = candidate;
    const fromUtcMs = Math.max(aosUtcMs ?? 0, this.context.clock.utcMs());
    if (losUtcMs <= fromUtcMs) return;
    const plan = mount.plan((utcMs) => target.lookAt(utcMs), fromUtcMs, losUtcMs);
    const { azDeg, elDeg } = this.axes;
    const swingDeg = Math.hypot(plan.start.azDeg - azDeg, plan.start.elDeg - elDeg);
    const isKept = swingDeg > SWING_DEG && this.hasCarrier();
    this.plan = isKept ? null : plan;
    if (!isKept) this.side = 'plan';
    const outcome = isKept
      ? 'a carrier stands, so the antenna is not swung round for it'
      : `the pass will be taken ${WAYS[plan.strategy]}`;
    const message = `The positions sent to ${id} fit ${candidate.targetId}; ${outcome}`;
    this.context.journal.event(id, 'stream-recognised', message);
  }
}
