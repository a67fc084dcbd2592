import { BoresightError } from '../../../src/core/errors.js';
import { parseDecimal } from '../../../src/core/text.js';
import { InputError, type KeyPath, underKey } from '../../../src/core/validate.js';
import type { PointSpec, Value } from '../../../src/core/values.js';
import type { Readings } from '../../../src/equipment/device.js';
import { describePoint } from '../common.js';
import type { LinePoint, LineProfile } from './profile.js';
import { ANYTHING, matchTemplate, parseTemplate, type Template } from './template.js';

export interface Query {
  /** Left out for a line that comes unasked. */
  readonly send: string | undefined;
  readonly reply: Template;
}

export interface Setter {
  readonly send: Template;
  readonly reply: Template | undefined;
}

/** No separator, quote or blank: nothing that could end the command or begin another. */
const PLAIN_WORD = /^[\w.+-]{1,64}$/;

/** Where a sum such as 0.1 + 0.2 would show its rounding. */
const tidy = (value: number): number => Number(value.toPrecision(12));

function valueOf(point: LinePoint, text: string): Value {
  const { type, names } = point;
  if (type === 'boolean') {
    return text === point.whenTrue ? true : text === point.whenFalse ? false : null;
  }
  if (type === 'text') return names && Object.hasOwn(names, text) ? (names[text] ?? text) : text;
  // A comma in a field is more likely a separator that the profile left out than a decimal mark.
  const number = text.includes(',') ? null : parseDecimal(text);
  return number === null ? null : tidy(number * point.scale + point.offset);
}

function textOf(name: string, point: LinePoint, value: Value): string {
  if (typeof value === 'boolean') return value ? point.whenTrue : point.whenFalse;
  if (typeof value === 'number') {
    const raw = tidy((value - point.offset) / point.scale);
    const { decimals } = point;
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals ?? 9 };
    return (raw + 0).toLocaleString('en-US', { useGrouping: false, ...digits });
  }
  const word = Object.entries(point.names ?? {}).find(([, shown]) => shown === value)?.[0];
  if (word !== undefined || PLAIN_WORD.test(String(value))) return word ?? String(value);
  throw new BoresightError('invalid', `${name} takes up to 64 letters, digits and . + - _`);
}

/** The lines of a device that a profile describes. */
export class LineCodec {
  readonly points: Record<string, PointSpec> = {};
  readonly queries: readonly Query[];
  readonly setters = new Map<string, Setter>();
  private readonly refusal: Template | undefined;

  constructor(
    readonly profile: LineProfile,
    address: string,
  ) {
    const template = (path: KeyPath, source: string, fields: readonly string[]): Template =>
      underKey(path, () => parseTemplate(source, fields, { address }));
    const names = Object.keys(profile.points);
    this.queries = profile.queries.map(({ send, reply }, index) => ({
      send: send && template(['queries', index, 'send'], send, []).texts[0],
      reply: template(['queries', index, 'reply'], reply, [...names, ANYTHING]),
    }));
    if (profile.refusal) this.refusal = template(['refusal'], profile.refusal, [ANYTHING]);

    for (const [name, point] of Object.entries(profile.points)) {
      const { type, set } = point;
      const at = (...keys: string[]): KeyPath => ['points', name, ...keys];
      if (point.names && type !== 'text') throw InputError.at(at('names'), 'add "type: text"');
      if (!set && !this.queryOf(name)) {
        throw InputError.at(at(), `nothing reads it; put {${name}} in the reply of a query`);
      }
      const choices = set && point.names && Object.values(point.names);
      this.points[name] = describePoint(name, point, {
        type,
        settable: set !== undefined,
        choices,
      });
      if (!set) continue;
      for (const key of type === 'number' ? (['min', 'max'] as const) : []) {
        if (point[key] !== undefined) continue;
        throw InputError.at(at(key), 'missing; a number that can be set needs its range');
      }
      const send = template(at('set', 'send'), set.send, ['value']);
      if (send.fields.length === 0) throw InputError.at(at('set', 'send'), 'put {value} in it');
      const { reply } = set;
      this.setters.set(name, {
        send,
        reply: reply ? template(at('set', 'reply'), reply, ['value', ANYTHING]) : undefined,
      });
    }
  }

  queryOf(point: string): Query | undefined {
    return this.queries.find(({ reply }) => reply.fields.includes(point));
  }

  command(point: string, value: Value): string {
    const { texts } = (this.setters.get(point) as Setter).send;
    return texts.join(textOf(point, this.profile.points[point] as LinePoint, value));
  }

  isRefusal(line: string): boolean {
    return this.refusal !== undefined && matchTemplate(this.refusal, line) !== undefined;
  }

  /** The values in a line, if it fits and holds at least one. */
  decode({ reply }: Query, line: string): Readings | undefined {
    const found = matchTemplate(reply, line);
    if (!found) return undefined;
    const readings: Readings = {};
    reply.fields.forEach((name, index) => {
      const point = this.profile.points[name];
      if (point) readings[name] = valueOf(point, found[index] ?? '');
    });
    const values = Object.values(readings);
    // A bare field fits any noise, so it must hold a value; fixed text vouches for the line.
    const vouched = reply.texts.some((text) => text !== '');
    return vouched || values.some((value) => value !== null) ? readings : undefined;
  }
}
