import { upright, wrap360 } from '../core/angles.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Order } from '../tracking/types.js';
import type { Context } from './context.js';
import type { AntennaParts } from './parts.js';
import * as streams from './stream/guide.js'; // deferred

/** Makes orders of an azimuth and elevation that someone has sent. Each may throw `out-of-range`. */
export class DirectionOrders {
  /** Made for the first position that another program sends. */
  private guide: streams.PassGuide | null = null;

  constructor(
    private readonly parts: AntennaParts,
    private readonly context: Context,
    private readonly hasCarrier: () => boolean,
  ) {}

  point(typed: AxisAngles): Order {
    const { mount } = this.parts;
    if (mount.platform?.deck.moves) return this.stabilised(typed, true);
    return { kind: 'point', axes: mount.axesForPoint(typed) };
  }

  /** For one position of a stream. */
  follow(typed: AxisAngles): Order {
    if (this.parts.mount.platform?.deck.moves) return this.stabilised(typed, false);
    this.guide ??= new streams.PassGuide(this.parts, this.context, this.hasCarrier);
    return this.guide.orderFor(typed);
  }

  /** Told of every order that the antenna takes. */
  take(order: Order): void {
    this.guide?.take(order);
  }

  tick(nowMs: number): void {
    this.guide?.tick(nowMs);
  }

  private stabilised(typed: AxisAngles, alone: boolean): Order {
    const axes = this.parts.mount.axesForPoint(typed);
    const { azDeg, elDeg } = upright({ azDeg: typed.azDeg, elDeg: typed.elDeg });
    return { kind: 'follow', axes, sky: { azDeg: wrap360(azDeg), elDeg }, alone };
  }
}
