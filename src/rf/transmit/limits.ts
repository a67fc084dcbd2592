import { separationDeg } from '../../core/angles.js';
import type { Antenna, Context } from '../context.js';
import type { LimitsConfig } from './limits-config.js';

/** What a chain may send just now: the tighter of its own limits and its target's. */
export class Limits {
  fromMHz = 0;
  toMHz = Infinity;
  maxEirpDbw = Infinity;
  private targetId: string | undefined;

  constructor(
    private readonly chainId: string,
    private readonly own: LimitsConfig | undefined,
    private readonly antenna: Antenna,
    private readonly context: Context,
  ) {
    this.combine(undefined);
  }

  get hasBand(): boolean {
    return this.fromMHz > 0 || this.toMHz < Infinity;
  }

  /** The antenna may have turned to another target, or the target may have been edited. */
  refresh(): void {
    const { order } = this.antenna;
    const { targets } = this.context;
    const id = order.kind === 'track' ? order.targetId : this.targetInBeam();
    this.targetId = id;
    this.combine(id !== undefined && targets.has(id) ? targets.get(id).config.limits : undefined);
  }

  /** Why a carrier this wide may not be sent on this frequency, or `null`. */
  againstFrequency(skyMHz: number, widthMHz: number): string | null {
    const low = skyMHz - widthMHz / 2 < this.fromMHz;
    if (!low && skyMHz + widthMHz / 2 <= this.toMHz) return null;
    const key = low ? 'fromMHz' : 'toMHz';
    const width = widthMHz > 0 ? `, ${Number(widthMHz.toFixed(3))} MHz wide,` : '';
    const side = low ? 'below' : 'above';
    return `a carrier on ${skyMHz} MHz${width} is ${side} the limit of ${this[key]} MHz (${this.keyOf(key)})`;
  }

  /** Why this EIRP may not be sent, or `null`. */
  againstEirp(eirpDbw: number): string | null {
    if (eirpDbw <= this.maxEirpDbw + 1e-6) return null;
    const given = Number(eirpDbw.toFixed(2));
    return `an EIRP of ${given} dBW is above the limit of ${this.maxEirpDbw} dBW (${this.keyOf('maxEirpDbw')})`;
  }

  private keyOf(key: keyof LimitsConfig): string {
    const owner =
      this.own?.[key] === this[key] ? `chains.${this.chainId}` : `targets.${this.targetId}`;
    return `${owner}.limits.${key}`;
  }

  private combine(target: LimitsConfig | undefined): void {
    const { own } = this;
    this.fromMHz = Math.max(own?.fromMHz ?? 0, target?.fromMHz ?? 0);
    this.toMHz = Math.min(own?.toMHz ?? Infinity, target?.toMHz ?? Infinity);
    this.maxEirpDbw = Math.min(own?.maxEirpDbw ?? Infinity, target?.maxEirpDbw ?? Infinity);
  }

  /** A dish that was stopped on a satellite, or pointed at it by hand, is bound by its limits too. */
  private targetInBeam(): string | undefined {
    const { antenna, context } = this;
    const aim = antenna.aim.direction ?? antenna.mount.status.direction;
    let nearest: string | undefined;
    let nearestDeg = antenna.beamwidthDeg;
    for (const { id, config, target } of context.targets.all()) {
      const look = aim && config.limits && target.lookAt(context.clock.utcMs());
      if (!look || separationDeg(aim, look) > nearestDeg) continue;
      nearest = id;
      nearestDeg = separationDeg(aim, look);
    }
    return nearest;
  }
}
