import { z } from 'zod';
import { isoTime } from '../core/clock.js';
import { isPerson, isRule } from '../station/gate/sources.js';
import { StoredRecord } from '../station/stored-record.js';
import type { Source, StationContext } from '../station/types.js';

const commandSchema = z.object({ type: z.string() }).catchall(z.union([z.string(), z.number()]));
const givenSchema = z.object({ command: commandSchema, owner: z.string().nullable() });
const lostSchema = givenSchema.extend({ cause: z.string(), time: z.string(), alarm: z.boolean() });

/** An order as a command that can be sent again. */
export type OrderCommand = z.output<typeof commandSchema>;
export type LostOrder = {
  readonly command: OrderCommand;
  readonly cause: string;
  readonly time: string;
};

/** Remembers an order that ended without its owner's word, to say so and to offer it again. */
export class LostOrders {
  /** A new object whenever it changes. */
  lost: LostOrder | null = null;
  /** The order that would be missed. */
  private standing: z.output<typeof givenSchema> | null = null;
  private readonly record: StoredRecord<z.output<typeof lostSchema>>;
  /** A move that is under way. No start resumes it, so the next one must say that it was cut short. */
  private readonly move: StoredRecord<z.output<typeof givenSchema>>;

  constructor(
    private readonly antennaId: string,
    private readonly context: Pick<StationContext, 'store' | 'clock' | 'journal'>,
  ) {
    this.record = new StoredRecord(context.store, `lost-order.${antennaId}`, lostSchema);
    this.move = new StoredRecord(context.store, `move.${antennaId}`, givenSchema);
    this.show();
  }

  /** Why its alarm stands, or `null`. */
  get alarm(): string | null {
    const { value } = this.record;
    return value?.alarm ? `The order to ${value.command.type} was lost: ${value.cause}` : null;
  }

  /** `stored` is the tracking order from before the start. */
  start(stored: OrderCommand | null): void {
    this.standing = this.move.value;
    this.lose('the daemon stopped before the move had ended');
    this.standing = stored && { command: stored, owner: null };
  }

  /** `command` is `null` for an order that nobody would miss, such as a stop. */
  given(command: OrderCommand | null, source: Source): void {
    const owner = source.name;
    if (isRule(owner)) this.overrule(command, owner);
    // The schedule gives its orders again by itself.
    const missed = command !== null && source.channel !== 'schedule';
    this.standing = missed ? { command, owner } : null;
    this.move.save(command?.type === 'point' || command?.type === 'stow' ? this.standing : null);
    // A service gives its order on a person's word.
    if (isPerson(source) || source.channel === 'service' || owner === this.record.value?.owner)
      this.keep(null);
  }

  arrived(): void {
    this.move.save(null);
  }

  /** The order has ended. `by` names the person whose command ended it. A move that has arrived is not lost. */
  end(cause: string, by?: string): void {
    const type = this.standing?.command.type;
    if (type === 'track' || type === 'follow' || this.move.value !== null) this.lose(cause, by);
  }

  /** The dish is being taken elsewhere, and only a tracking order will bring it back. */
  displace(cause: string): void {
    const type = this.standing?.command.type;
    if (type === 'point' || type === 'follow') this.lose(cause);
  }

  /** Someone has dealt with it. The offer stays. */
  acknowledge(): void {
    const { value } = this.record;
    if (value?.alarm) this.keep({ ...value, alarm: false });
  }

  /** A rule's word is not that of the person whose order it ends. Rules may undo each other's. */
  private overrule(command: OrderCommand | null, rule: string): void {
    const { standing } = this;
    if (standing === null || isRule(standing.owner)) return;
    const keepsTarget = command?.type === 'track' && command.target === standing.command.target;
    if (!keepsTarget) this.end(`${rule} gave another order`);
  }

  private lose(cause: string, by?: string): void {
    const { standing, antennaId: id } = this;
    const { clock, journal } = this.context;
    this.standing = null;
    this.move.save(null);
    if (standing === null) return;
    this.keep({ ...standing, cause, time: isoTime(clock.utcMs()), alarm: by !== standing.owner });
    journal.event(id, 'order-lost', `${id} lost its order to ${standing.command.type}: ${cause}`);
  }

  private keep(lost: z.output<typeof lostSchema> | null): void {
    if (lost === null && this.record.value === null) return;
    this.record.save(lost);
    this.show();
  }

  private show(): void {
    const { value } = this.record;
    this.lost = value && { command: value.command, cause: value.cause, time: value.time };
  }
}
