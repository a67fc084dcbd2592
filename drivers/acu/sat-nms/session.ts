import { BoresightError, hasCode } from '../../../src/core/errors.js';
import { quote } from '../../../src/core/text.js';
import { encodeMessage, parseValue } from '../../receiver/lbrx.js';
import { guarded, POLL, type Sending } from '../../rf/rf-switch.js';
import type { Bus } from '../../transport/bus.js';

export type Values = Partial<Record<string, string>>;

/** Angles always have decimals, so one without them was cut short. */
export function angleOf(name: string, text = ''): number {
  if (/^[+-]?\d{1,4}\.\d+$/.test(text)) return Number(text);
  throw new BoresightError('protocol', `it gave ${name} as ${quote(text)}`);
}

export function bitsOf(text = ''): number | null {
  return /^[\da-f]{8}$/i.test(text) ? parseInt(text, 16) : null;
}

/** The line of `name=value&` pairs that the web server gives for the whole position. */
export function parsePairs(received: Buffer): Values | undefined {
  const lines = received
    .toString('latin1')
    .split(/[\r\n]/)
    .slice(0, -1);
  const line = lines.find((each) => each.includes('apos=') && each.includes('&'));
  if (line === undefined) return undefined;
  const pairs = [...line.matchAll(/(?:^|&)\s*([a-z]{4})=([^&]*)/g)];
  return Object.fromEntries(pairs.map(([, name = '', value = '']) => [name, value.trim()]));
}

/** The parameters of one ACU, on its serial port or through its web server. */
export class AcuSession {
  readonly isWeb: boolean;

  constructor(
    private readonly bus: Bus,
    private readonly options: { readonly address?: string | undefined; readonly timeoutMs: number },
  ) {
    this.isWeb = /^http:/i.test(bus.name);
  }

  read(name: string, sending: Sending = POLL): Promise<string> {
    return this.write(name, '?', sending);
  }

  /** `undefined` for a parameter that this model lacks. */
  async optional(name: string, value = '?', sending: Sending = POLL): Promise<string | undefined> {
    try {
      return await this.write(name, value, sending);
    } catch (error) {
      if (hasCode(error, 'rejected')) return undefined;
      throw error;
    }
  }

  /** Gives the value that the ACU took, which it may have limited without complaint. */
  write(name: string, value: string, sending: Sending): Promise<string> {
    const message = `${name}=${value}`;
    const address = this.isWeb ? undefined : this.options.address;
    const request = encodeMessage(this.isWeb ? `/rmt?${message}` : message, address);
    return this.exchange(request, sending, (received) => {
      try {
        return parseValue(received, name, address);
      } catch {
        throw new BoresightError('rejected', `the ACU does not know ${message}`);
      }
    });
  }

  /** The web server is slow, so there one request gives them all. */
  async readAll(names: readonly string[]): Promise<Values> {
    if (this.isWeb) return this.exchange(encodeMessage('/point?fmt=txt'), POLL, parsePairs);
    const values: Values = {};
    for (const name of names) values[name] = await this.read(name);
    return values;
  }

  private exchange<T>(
    request: Buffer,
    sending: Sending,
    parse: (received: Buffer) => T | undefined,
  ): Promise<T> {
    return this.bus.exchange({
      request: guarded(request, sending),
      parse,
      timeoutMs: this.options.timeoutMs,
      pauseMs: 2 * this.bus.byteMs,
      priority: sending.priority,
      unit: this.options.address,
    });
  }
}
