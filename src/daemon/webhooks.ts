import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { Clock } from '../core/clock.js';
import { BoresightError, messageOf, systemCodeOf } from '../core/errors.js';
import { InputError, type KeyPath } from '../core/validate.js';
import { SEVERITIES, type WebhookConfig } from '../station/alarms/config.js';
import type { Severity } from '../station/types.js';
import type { Station } from '../assembly/types.js';

const ALARM_ID = 'station.webhook';
const MOST_WAITING = 500;
const ANSWER_LIMIT_MS = 10_000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;

export interface WebhookAddress {
  readonly url: URL;
  readonly token: string | undefined;
}

export interface Webhook extends WebhookAddress {
  readonly minSeverity: Severity;
}

/** Reads its secrets, and throws an `InputError` that shows none of them. */
export function resolveAddress(
  config: Omit<WebhookConfig, 'minSeverity'>,
  path: KeyPath,
): WebhookAddress {
  const fromEnv = (key: 'urlEnv' | 'tokenEnv'): string | undefined => {
    const name = config[key];
    if (name === undefined || process.env[name]) return name && process.env[name];
    throw InputError.at([...path, key], `set the environment variable ${name}`);
  };
  const url = URL.parse(config.url ?? fromEnv('urlEnv') ?? '');
  if (url === null || !/^https?:$/.test(url.protocol)) {
    const key = config.url === undefined ? 'urlEnv' : 'url';
    throw InputError.at([...path, key], 'give an http:// or https:// address');
  }
  return { url, token: fromEnv('tokenEnv') };
}

export const resolveWebhooks = (configs: readonly WebhookConfig[]): Webhook[] =>
  configs.map((config, index) => ({
    ...resolveAddress(config, ['webhooks', index]),
    minSeverity: config.minSeverity,
  }));

export function post(
  { url, token }: WebhookAddress,
  body: string,
  signal: AbortSignal,
): Promise<void> {
  const headers = {
    'content-type': 'application/json',
    ...(token !== undefined && { authorization: `Bearer ${token}` }),
  };
  const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    const options = { method: 'POST', headers, signal, agent: false, timeout: ANSWER_LIMIT_MS };
    const request = send(url, options, (response) => {
      const status = response.statusCode ?? 0;
      response.destroy();
      if (status >= 200 && status < 300) resolve();
      else reject(new BoresightError('rejected', `it answered ${status}`));
    });
    request.on('timeout', () => request.destroy(new Error('no answer')));
    request.on('error', reject).end(body);
  });
}

/** Posts to one address, in order, trying again until each is taken. */
class Outbox {
  failure: string | null = null;
  private readonly waiting: string[] = [];
  private readonly abort = new AbortController();
  private busy = false;
  private retry: unknown;

  constructor(
    public hook: Webhook,
    private readonly clock: Clock,
  ) {}

  add(body: string): void {
    // When the queue is full the second oldest is dropped, because the oldest may be being sent.
    if (this.waiting.push(body) > MOST_WAITING) this.waiting.splice(1, 1);
    if (!this.busy) void this.deliver(FIRST_RETRY_MS);
  }

  close(): void {
    this.abort.abort();
    this.clock.clearTimeout(this.retry);
  }

  private async deliver(retryMs: number): Promise<void> {
    this.busy = true;
    try {
      while (this.waiting[0] !== undefined) {
        await post(this.hook, this.waiting[0], this.abort.signal);
        this.waiting.shift();
        this.failure = null;
        retryMs = FIRST_RETRY_MS;
      }
      this.busy = false;
    } catch (error) {
      if (this.abort.signal.aborted) return;
      const cause = error instanceof BoresightError ? undefined : systemCodeOf(error);
      this.failure = `Alarms do not reach ${this.hook.url.host}: ${cause ?? messageOf(error)}`;
      const nextMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
      this.retry = this.clock.setTimeout(() => void this.deliver(nextMs), retryMs);
    }
  }
}

/** Sends each raising and clearing of an alarm to the configured addresses. */
export class Webhooks {
  private outboxes: Outbox[] = [];

  constructor(private readonly station: Station) {
    const wasActive = new Set<string>();
    const failing = station.alarms.define({
      id: ALARM_ID,
      severity: 'minor',
      action: "Check the network and the webhook's address. Alarms are kept and sent again.",
      delayMs: 30_000,
    });
    station.onTick(() => failing.set(this.outboxes.find((box) => box.failure)?.failure ?? null));
    station.alarms.onChange((alarm) => {
      const active = alarm.active && alarm.shelvedUntil === null;
      if (alarm.id === ALARM_ID || active === wasActive.has(alarm.id)) return;
      if (active) wasActive.add(alarm.id);
      else wasActive.delete(alarm.id);
      const { id, time } = station.snapshot().station;
      const event = active ? 'raised' : alarm.active ? 'shelved' : 'cleared';
      const text = `${id}: ${alarm.severity} alarm ${event}: ${alarm.message}`;
      const body = JSON.stringify({ station: id, time, event, alarm, text });
      const rank = SEVERITIES.indexOf(alarm.severity);
      for (const box of this.outboxes) {
        if (rank <= SEVERITIES.indexOf(box.hook.minSeverity)) box.add(body);
      }
    });
  }

  /** Replaces the webhooks. One whose address is unchanged keeps its queue. */
  use(hooks: readonly Webhook[]): void {
    const unused = new Set(this.outboxes);
    this.outboxes = hooks.map((hook) => {
      const kept = [...unused].find((box) => box.hook.url.href === hook.url.href);
      if (kept === undefined) return new Outbox(hook, this.station.clock);
      unused.delete(kept);
      kept.hook = hook;
      return kept;
    });
    for (const box of unused) box.close();
  }
}
