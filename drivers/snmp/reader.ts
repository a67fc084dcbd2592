import { BoresightError, messageOf } from '../../src/core/errors.js';
import type { Readings } from '../../src/equipment/device.js';
import type { DriverContext } from '../driver.js';
import { type Attempts, type SnmpClient, SnmpRefusal } from './client.js';
import { rawOf, type SnmpField } from './field.js';
import { STATUS, TAG } from './library.js';

/** The point that says which others cannot be read, and why. */
export const UNREAD = 'unread';

/** An OID that fails a whole request is left out for this long. */
const SKIP_MS = 60_000;
const MOST_NAMED = 3;

type Context = Pick<DriverContext<unknown>, 'id' | 'clock' | 'log' | 'report'>;

/** Reads points in batches, and keeps one wrong OID from spoiling the rest. */
export class SnmpReader {
  private readonly fieldsByOid = new Map<string, SnmpField[]>();
  private readonly skipUntilMs = new Map<string, number>();
  private readonly problems = new Map<string, string>();
  private readonly logged = new Set<string>();
  private readonly absent = new Set<string>();
  /** For each OID, the number of the newest request that was answered. */
  private readonly newest = new Map<string, number>();
  private requests = 0;
  private hasAnswered = false;

  constructor(
    private readonly context: Context,
    private readonly client: SnmpClient,
    fields: readonly SnmpField[],
    private batchSize: number,
  ) {
    for (const field of fields.filter(({ isRead }) => isRead)) {
      const { oid } = field.point;
      this.fieldsByOid.set(oid, [...(this.fieldsByOid.get(oid) ?? []), field]);
    }
  }

  get oids(): string[] {
    return [...this.fieldsByOid.keys()];
  }

  /** Whatever was missing is asked for again. */
  forgetSkips(): void {
    this.skipUntilMs.clear();
  }

  async read(oids: readonly string[], attempts: Attempts): Promise<void> {
    const nowMs = this.context.clock.monotonicMs();
    const due = oids.filter((oid) => (this.skipUntilMs.get(oid) ?? 0) <= nowMs);
    const waiting = due.length > 0 ? due : [...oids];
    while (waiting.length > 0) {
      const batch = waiting.splice(0, this.batchSize);
      waiting.unshift(...(await this.readBatch(batch, attempts)));
    }
    if (this.absent.size < this.fieldsByOid.size) return;
    const [first] = this.oids;
    const remedy = 'check the profile, and what this community or user may see';
    throw new BoresightError(
      'rejected',
      `it has none of the profile's OIDs, such as ${first}; ${remedy}`,
    );
  }

  /** Gives the OIDs that must be asked for again. */
  private async readBatch(oids: string[], attempts: Attempts): Promise<string[]> {
    const number = ++this.requests;
    let sentMs = 0;
    const guard = (): void => {
      attempts.guard?.();
      sentMs = this.context.clock.monotonicMs();
    };
    const readings: Readings = {};
    try {
      const varbinds = await this.client.request((session, done) => session.get(oids, done), {
        ...attempts,
        guard,
      });
      for (const varbind of varbinds) {
        // A late answer must not undo a newer one, such as the read-back of a mute.
        if ((this.newest.get(varbind.oid) ?? 0) > number) continue;
        this.newest.set(varbind.oid, number);
        if (varbind.type >= TAG.noSuchObject) this.lacks(varbind.oid, readings);
        else this.take(varbind.oid, rawOf(varbind), readings);
      }
    } catch (error) {
      if (!(error instanceof SnmpRefusal)) throw error;
      return this.afterRefusal(error, oids);
    }
    this.report(readings, sentMs);
    return [];
  }

  private afterRefusal(refusal: SnmpRefusal, oids: string[]): string[] {
    if (refusal.status === STATUS.authorizationError) {
      throw new BoresightError(
        'rejected',
        'it does not let this user read; check its rights, auth and privacy',
      );
    }
    const culprit = oids.length === 1 ? oids[0] : oids.find((oid) => oid === refusal.oid);
    if (oids.length > 1 && refusal.status === STATUS.tooBig) {
      this.batchSize = Math.ceil(oids.length / 2);
      return oids;
    }
    if (culprit === undefined) throw refusal;
    const readings: Readings = {};
    this.lacks(culprit, readings, refusal.status === STATUS.noSuchName ? undefined : refusal);
    // Version 1 fails a whole request for one missing OID. Other errors may pass, so are retried.
    if (refusal.status === STATUS.noSuchName) {
      this.skipUntilMs.set(culprit, this.context.clock.monotonicMs() + SKIP_MS);
    }
    this.report(readings);
    return oids.filter((oid) => oid !== culprit);
  }

  private lacks(oid: string, readings: Readings, refusal?: SnmpRefusal): void {
    this.absent.add(oid);
    const remedy = oid.endsWith('.0') ? 'check the OID' : 'check the OID, which may need .0 added';
    const problem = `${refusal?.message ?? `it has no ${oid}`}; ${remedy}`;
    for (const { name, point } of this.fieldsByOid.get(oid) ?? []) {
      readings[name] = null;
      this.note(name, point.optional ? null : problem);
    }
  }

  private take(oid: string, raw: ReturnType<typeof rawOf>, readings: Readings): void {
    this.absent.delete(oid);
    this.hasAnswered = true;
    for (const field of this.fieldsByOid.get(oid) ?? []) {
      try {
        readings[field.name] = field.decode(raw);
        this.note(field.name, null);
      } catch (error) {
        readings[field.name] = null;
        this.note(field.name, messageOf(error));
      }
    }
  }

  private note(point: string, problem: string | null): void {
    if (problem === null) return void this.problems.delete(point);
    this.problems.set(point, `${point}: ${problem}`);
    if (this.logged.has(point)) return;
    this.logged.add(point);
    const { id, log } = this.context;
    log.warn({ device: id }, `${id}.${point} cannot be read: ${problem}`);
  }

  private report(readings: Readings, atMs?: number): void {
    // A report says that the device is online, which one without any of our OIDs is not.
    if (!this.hasAnswered || this.absent.size === this.fieldsByOid.size) return;
    const named = [...this.problems.values()].slice(0, MOST_NAMED);
    if (this.problems.size > MOST_NAMED) named.push(`And ${this.problems.size - MOST_NAMED} more`);
    this.context.report({ ...readings, [UNREAD]: named.join('. ') }, atMs);
  }
}
