import type { AntennaConfig } from '../../../src/assembly/config/schema.js';
import type { Json } from '../../../src/core/values.js';
import { Dish } from '../dish.js';
import type { Evidence } from '../evidence.js';
import type { KnownDeck } from '../known-deck.js';
import type { Aim } from './aim.js';

export interface Order {
  /** `unknown` where a crash or a failed disk may have left any order in force. */
  readonly kind:
    'none' | 'unknown' | 'stop' | 'point' | 'follow' | 'jog' | 'stow' | 'track' | 'procedure';
  readonly aim?: Aim;
  /** It steers by the beacon. */
  readonly closedLoop?: boolean;
  /** For the schedule's orders: when the booking ends. */
  untilUtcMs?: number;
}

const SHOWN = ['phase', 'mode', 'target', 'hold', 'holder', 'basis', 'azDeg', 'lostOrder'] as const;

/** What people have asked of one antenna, as an onlooker who heard every command would put it. */
export class AskedOfAntenna {
  readonly dish: Dish;

  readonly shown: Record<(typeof SHOWN)[number], () => Json>;
  order: Order = { kind: 'none' };
  orderedAtMs = 0;
  /** The turn of the command that gave the order, since answers may come out of turn. */
  orderTurn = 0;
  /** Orders that have been sent and not answered. */
  ordersUnanswered = 0;
  /** A `transmit` that vouches may have to wait for first readings. */
  vouchesUnanswered = 0;
  /** The order may not end without an alarm. */
  orderExpected = false;
  /** The order may not end at all, since nothing has happened that could excuse it. */
  orderOwed = false;
  /** Since when the axes are to be at rest, or `null`. */
  stillSinceMs: number | null = 0;
  /** Who sent the last stop. */
  stoppedBy = '';
  emergencyStop = false;
  lockOut = false;
  /** `undefined` where a fault of the storage may have lost it. */
  holder: string | null | undefined = null;
  /** A fault may have latched since the last reset. */
  mayNeedReset = false;
  /** Something has happened that may rightly put the pointing in doubt. */
  mayBeDoubted = false;
  /** When an encoder jumped in plain view, until the beacon or an operator has spoken for it. */
  slippedAtMs: number | null = null;
  /** When something other than the station last set an axis going. */
  pushedAtMs = -Infinity;
  /** An operator has vouched for the pointing on this aim. */
  vouched = false;
  /** The receiver may have heard the declared beacon on this aim. */
  beaconHeard = false;
  /** When someone last gave it an order other than a stop, or vouched for it. */
  spokenForAtMs = 0;
  /** That of the last order other than a stop. */
  lastTarget: string | null = null;

  constructor(
    readonly id: string,
    readonly config: AntennaConfig,
    private readonly evidence: Evidence,
    deck: KnownDeck,
  ) {
    this.dish = new Dish(id, evidence, deck);
    const readers = SHOWN.map((name) => [name, evidence.point(`antennas.${id}.${name}`)]);
    this.shown = Object.fromEntries(readers) as AskedOfAntenna['shown'];
  }

  get held(): boolean {
    return this.emergencyStop || this.lockOut;
  }

  /** An order has taken effect. */
  take(order: Order, turn: number): void {
    if (this.config.fixedOn !== undefined && order.kind !== 'track')
      return void (this.orderTurn = turn);
    const target = order.aim?.target ?? null;
    const isStop = order.kind === 'stop';
    if (!isStop && (target === null || target !== this.lastTarget)) {
      this.vouched = this.beaconHeard = false;
    }
    if (!isStop) this.lastTarget = target;
    if (!isStop) this.spokenForAtMs = this.evidence.nowMs;
    if (order.closedLoop) this.dish.learnt.add(target ?? '');
    this.order = order;
    this.orderTurn = turn;
    this.orderedAtMs = this.evidence.nowMs;
    this.orderExpected = order.aim !== undefined && this.config.fixedOn === undefined;
    this.orderOwed = false;
    if (isStop) this.stillSinceMs ??= this.evidence.nowMs;
    else if (!this.held) this.stillSinceMs = null;
  }

  vouch(): void {
    this.vouched = true;
    this.spokenForAtMs = this.evidence.nowMs;
    this.slippedAtMs = null;
  }
}
