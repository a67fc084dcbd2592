import { z } from 'zod';
import { sleep } from '../../../src/core/clock.js';
import { BoresightError, hasCode, messageOf } from '../../../src/core/errors.js';
import { quote } from '../../../src/core/text.js';
import type { DriverContext } from '../../driver.js';
import { timingOptions } from '../common.js';
import { COMMAND, guarded, POLL, type Sending } from '../rf-switch.js';
import { BUSY, decode, encode, REFUSALS, type Reply } from './codec.js';

export const comtechOptions = {
  address: z.int().min(0).max(9999).default(1).describe('1 to 9999 on RS-485; 0 on RS-232'),
  subUnit: z
    .string()
    .regex(/^[A-Z]\d$/, 'use a capital letter and a digit, as in A1')
    .optional()
    .describe('The module, in a chassis that has several'),
  ...timingOptions(100),
};

type Context = DriverContext<z.output<z.ZodObject<typeof comtechOptions>>>;

/** The unit is busy for 100 ms after a setting. */
const SETTING_GAP_MS = 105;
const MOST_TRIES = 4;
const SHORT_REPLY_BYTES = 24;
const LONG_REPLY_BYTES: Readonly<Record<string, number>> = { CAS: 70, CMS: 140, RMS: 260 };
/** A query that the unit will not answer is left alone this long. */
const ASK_AGAIN_MS = 60_000;
const FIRST_WAIT_MS = 2000;
const SILENCES_TO_GIVE_UP = 2;

/** Queries and settings of one Comtech unit. */
export class ComtechSession {
  private setAtMs = -Infinity;
  private urgentDone: Promise<unknown> = Promise.resolve();
  private othersDone: Promise<unknown> = Promise.resolve();
  /** After a fault it goes back to its earlier mute state, because `AFR=0` has not been taken. */
  restartsItself = true;
  private readonly shunnedUntilMs = new Map<string, number>();
  private readonly silences = new Map<string, number>();

  constructor(private readonly context: Context) {
    context.onConnect(() => {
      this.shunnedUntilMs.clear();
      this.silences.clear();
      return Promise.resolve();
    });
  }

  async query(code: string, sending: Sending = POLL): Promise<string> {
    let reply = await this.exchange(code, undefined, sending);
    for (let tries = 1; reply.qualifier === BUSY && tries < MOST_TRIES; tries++) {
      await sleep(this.context.clock, SETTING_GAP_MS / 2);
      reply = await this.exchange(code, undefined, sending);
    }
    return this.accepted(reply, `${code}?`);
  }

  /** A query whose answer is one digit, `most` or less. */
  async digit(code: string, most: number, sending?: Sending): Promise<number> {
    return this.digitOf(code, await this.query(code, sending), most);
  }

  /** A query that not every model has; `undefined` if this one refuses it or keeps silent. */
  async optional(code: string): Promise<string | undefined> {
    const { clock } = this.context;
    if (clock.monotonicMs() < (this.shunnedUntilMs.get(code) ?? 0)) return undefined;
    try {
      const value = await this.query(code);
      // The unit knows this query, so a later silence is a bad line and the query is kept.
      this.silences.set(code, -Infinity);
      return value;
    } catch (error) {
      let waitMs = ASK_AGAIN_MS;
      if (hasCode(error, 'timeout', 'protocol')) {
        const silences = (this.silences.get(code) ?? 0) + 1;
        this.silences.set(code, silences);
        if (silences < SILENCES_TO_GIVE_UP) throw error;
        // A noisy line causes silences too, so the wait begins short.
        waitMs = Math.min(waitMs, FIRST_WAIT_MS * 2 ** (silences - SILENCES_TO_GIVE_UP));
      } else if (!hasCode(error, 'rejected')) throw error;
      this.shunnedUntilMs.set(code, clock.monotonicMs() + waitMs);
      return undefined;
    }
  }

  async optionalFlag(code: string): Promise<boolean | undefined> {
    const value = await this.optional(code);
    return value === undefined ? undefined : this.digitOf(code, value, 1) === 1;
  }

  /** Makes the unit stay muted after a fault. One that refuses or ignores this is used as it is. */
  async forbidRestart(): Promise<void> {
    const { log, id } = this.context;
    this.restartsItself = true;
    try {
      await this.set('AFR', '0');
      this.restartsItself = false;
    } catch (error) {
      if (!hasCode(error, 'rejected', 'timeout')) throw error;
      log.warn({ device: id }, `it may restart its RF after a fault: ${messageOf(error)}`);
    }
  }

  async keepRestartOff(): Promise<void> {
    if (!this.restartsItself && (await this.optionalFlag('AFR'))) await this.forbidRestart();
  }

  /** Settings take turns. An urgent one goes ahead, and holds the others back until it is done. */
  set(code: string, value: string, sending: Sending = COMMAND): Promise<void> {
    if (sending.priority === 'urgent') {
      const done = this.send(code, value, sending);
      this.urgentDone = Promise.allSettled([done]);
      return done;
    }
    const done = this.othersDone.then(() => this.send(code, value, sending));
    this.othersDone = Promise.allSettled([done]);
    return done;
  }

  private async send(code: string, value: string, sending: Sending): Promise<void> {
    const { clock } = this.context;
    const urgent = sending.priority === 'urgent';
    const busyForMs = (): number => this.setAtMs + SETTING_GAP_MS - clock.monotonicMs();
    for (let tries = 1; ; tries++) {
      // An urgent setting is first tried at once: if the unit is busy, that costs nothing.
      while (!urgent || tries > 1) {
        if (!urgent) await this.urgentDone;
        if (busyForMs() < 1e-3) break;
        await sleep(clock, busyForMs());
      }
      const reply = await this.exchange(code, value, sending);
      const busy = reply.qualifier === BUSY;
      // Our last setting explains a first busy answer. After a second, wait the whole time anew.
      if (!busy || tries > 1) this.setAtMs = clock.monotonicMs();
      if (busy && tries < MOST_TRIES) continue;
      this.accepted(reply, `${code}=${value}`);
      return;
    }
  }

  private async exchange(
    code: string,
    value: string | undefined,
    sending: Sending,
  ): Promise<Reply> {
    const { bus, options } = this.context;
    const reply = await bus.exchange({
      request: guarded(encode(options, code, value), sending),
      parse: (received) => decode(received, options, code, value),
      timeoutMs: options.timeoutMs + (LONG_REPLY_BYTES[code] ?? SHORT_REPLY_BYTES) * bus.byteMs,
      // Time for the unit to release an RS-485 line. If this answer leads to a mute, that goes next.
      pauseMs: 1,
      priority: sending.priority,
      unit: options.address,
    });
    this.context.heard();
    return reply;
  }

  private accepted({ qualifier, value }: Reply, request: string): string {
    const refusal = REFUSALS[qualifier];
    if (refusal === undefined) return value;
    throw new BoresightError('rejected', `${this.context.id} refused ${request}: ${refusal}`);
  }

  private digitOf(code: string, value: string, most: number): number {
    if (/^\d$/.test(value) && Number(value) <= most) return Number(value);
    throw new BoresightError('protocol', `it answered ${code}? with ${quote(value)}`);
  }
}
