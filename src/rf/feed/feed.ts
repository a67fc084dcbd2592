import { z } from 'zod';
import { BoresightError } from '../../core/errors.js';
import type { FeedAxis } from '../../mount/polarisation.js';
import { polarisationSkewDeg } from '../../sky/geo.js';
import { StoredRecord } from '../../station/stored-record.js';
import type { Antenna, Context } from '../context.js';
import { type Linear, LINEAR, MOST_TRIM_DEG, type Ports } from './ports.js';

/** What may be done on the air leaves the feed this far inside the limit of its interlock. */
const ON_AIR_FRACTION = 0.8;

const storedSchema = z.object({
  /** What a command has turned a single port to. */
  polarisation: z.enum(LINEAR).nullable(),
  /** An edit of the config outranks an older command. */
  configured: z.enum(LINEAR).nullable(),
  trimsDeg: z.record(z.string(), z.number()),
});

type Stored = z.output<typeof storedSchema>;

/** A feed that can be turned: for a polarisation, for the satellite's skew, and by a stored trim. */
export class Feed {
  /** The satellite whose trim applies. */
  targetId: string | null = null;
  private readonly memory: StoredRecord<Stored>;

  constructor(
    readonly antenna: Antenna,
    readonly axis: FeedAxis,
    readonly ports: Ports,
    /** The tightest `maxPolarisationErrorDeg` of the carriers that are on, or `Infinity`. */
    private readonly toleranceDeg: () => number,
    private readonly context: Context,
  ) {
    this.memory = new StoredRecord(context.store, `feed.${antenna.id}`, storedSchema);
    axis.follow(this.turnDeg);
    antenna.onOrder((order) => {
      if (order.kind === 'stop' || order.kind === 'jog') return;
      const targetId = order.kind === 'track' ? order.targetId : null;
      const same = targetId === this.targetId;
      this.targetId = targetId;
      if (!same) axis.setSkew(null);
      if (!same || order.kind === 'track') axis.follow(this.turnDeg);
      this.tick();
    });
  }

  /** Of a single port; `null` if nobody has said, and it is then kept vertical. */
  get polarisation(): Linear | null {
    const { value } = this.memory;
    const { count, configured } = this.ports;
    if (count === 2) return null;
    return (value?.configured === configured ? value.polarisation : null) ?? configured;
  }

  get trimDeg(): number | null {
    const { targetId } = this;
    const trimsDeg = this.memory.value?.trimsDeg ?? {};
    if (targetId === null) return null;
    return Object.hasOwn(trimsDeg, targetId) ? (trimsDeg[targetId] ?? 0) : 0;
  }

  /** Tracking gives the skew of a target. A feed with a stated polarisation needs it for any aim. */
  tick(): void {
    const { antenna, axis } = this;
    const { order, aim } = antenna;
    if (order.kind === 'track') return;
    if (order.kind === 'stop' && this.targetId === null && aim.record?.target !== undefined) {
      this.targetId = aim.record.target;
      axis.follow(this.turnDeg);
    }
    if (this.polarisation === null && this.ports.count === 1) return;
    const direction = order.kind === 'stow' ? null : aim.direction;
    axis.setSkew(
      direction &&
        polarisationSkewDeg(this.context.site, direction) - antenna.mount.rollDegAt(direction),
    );
  }

  point(angleDeg: number): void {
    const { axis, antenna } = this;
    const { minDeg, maxDeg } = axis.travel;
    if (angleDeg < minDeg || angleDeg > maxDeg) {
      const message = `the feed of ${antenna.id} turns from ${minDeg}° to ${maxDeg}°, not to ${angleDeg}°`;
      throw new BoresightError('out-of-range', message);
    }
    const byDeg = Math.abs(angleDeg - this.presentDeg());
    this.checkTurn(Math.max(byDeg, axis.errorAtDeg(angleDeg)));
    axis.point(angleDeg);
    antenna.mount.turnFeed();
  }

  /** On a satellite it changes that one's trim; anywhere else only the angle. */
  nudge(byDeg: number): void {
    const { axis, trimDeg } = this;
    if (trimDeg === null || axis.alignedDeg === null || axis.pointedDeg !== null) {
      return this.point(
        axis.pointedDeg === null ? this.presentDeg() + byDeg : axis.pointedDeg + byDeg,
      );
    }
    this.plan(undefined, Number((trimDeg + byDeg).toFixed(3)))();
  }

  /** Throws unless it may follow the skew in this way. Gives the way to do it. */
  plan(polarisation: Linear | undefined, trimDeg: number | undefined): () => void {
    const { antenna, axis, targetId, ports } = this;
    if (polarisation !== undefined && ports.count === 2) {
      throw new BoresightError(
        'refused',
        `the feed of ${antenna.id} has a port for each polarisation`,
      );
    }
    if (trimDeg !== undefined && targetId === null) {
      throw new BoresightError(
        'refused',
        `${antenna.id} is on no target, so there is none to trim`,
      );
    }
    if (Math.abs(trimDeg ?? 0) > MOST_TRIM_DEG) {
      throw new BoresightError('out-of-range', `a trim is at most ${MOST_TRIM_DEG}° either way`);
    }
    const swaps = polarisation !== undefined && polarisation !== (this.polarisation ?? 'vertical');
    const byDeg = (trimDeg ?? this.trimDeg ?? 0) - (this.trimDeg ?? 0);
    const presentDeg = this.presentDeg();
    const leftDeg = axis.alignedDeg === null ? 0 : axis.errorAtDeg(presentDeg - byDeg);
    this.checkTurn(swaps ? 90 : byDeg === 0 ? 0 : leftDeg);
    return () => {
      const trimsDeg = { ...this.memory.value?.trimsDeg };
      if (trimDeg !== undefined && targetId !== null) trimsDeg[targetId] = trimDeg;
      const { configured } = ports;
      this.memory.save({ polarisation: polarisation ?? this.polarisation, configured, trimsDeg });
      axis.follow(this.turnDeg);
      this.tick();
      antenna.mount.turnFeed();
    };
  }

  /** From the skew of the Earth's axis to the angle of the feed. */
  private get turnDeg(): number {
    const { targetId } = this;
    const { targets } = this.context;
    const known = targetId !== null && targets.has(targetId);
    const ownSkewDeg = (known ? targets.get(targetId).config.skewDeg : 0) ?? 0;
    return (this.polarisation === 'horizontal' ? 90 : 0) + ownSkewDeg + (this.trimDeg ?? 0);
  }

  private presentDeg(): number {
    const measuredDeg = this.axis.measuredDeg();
    if (measuredDeg !== null) return measuredDeg;
    throw new BoresightError('offline', `the feed of ${this.antenna.id} cannot be read`);
  }

  private checkTurn(byDeg: number): void {
    const { id, driven, heldBy, fault, mount, order } = this.antenna;
    const refuse = (why: string): never => {
      throw new BoresightError('refused', why);
    };
    if (!driven) refuse(`${id} is steered by another controller`);
    if (heldBy !== null) refuse(`${id} is under ${heldBy}`);
    if (fault !== null) refuse(`${id} has a fault; reset it first`);
    if (order.kind === 'stop' && mount.status.moving) refuse(`${id} has not come to rest`);
    const mostDeg = Number((ON_AIR_FRACTION * this.toleranceDeg()).toFixed(2));
    if (byDeg > mostDeg + 1e-6) {
      refuse(`on the air the feed turns by at most ${mostDeg}° at a time; or turn the carrier off`);
    }
  }
}
