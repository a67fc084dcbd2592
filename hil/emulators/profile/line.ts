import { every } from '../../../src/core/clock.js';
import type { Value } from '../../../src/core/values.js';
import type { EmulatorDefinition } from '../emulator.js';
import { textInput } from '../rotator/text-input.js';
import { readProfile } from './file.js';

interface Point {
  readonly type?: 'number' | 'boolean' | 'text';
  readonly scale?: number;
  readonly offset?: number;
  readonly decimals?: number;
  readonly min?: number;
  readonly whenTrue?: string;
  readonly whenFalse?: string;
  readonly names?: Readonly<Record<string, string>>;
  readonly set?: { readonly send: string; readonly reply?: string };
}

interface Profile {
  readonly pollMs?: number;
  readonly requestEnd?: string;
  readonly refusal?: string;
  readonly queries?: readonly { readonly send?: string; readonly reply: string }[];
  readonly points: Readonly<Record<string, Point>>;
}

/** No line holds it, so it can mark the place of a value. */
const MARK = '\n';

function spell(point: Point, value: Value): string {
  const { scale = 1, offset = 0, decimals, whenTrue = '1', whenFalse = '0', names = {} } = point;
  if (typeof value === 'boolean') return value ? whenTrue : whenFalse;
  if (typeof value !== 'number')
    return Object.keys(names).find((word) => names[word] === value) ?? value ?? '---';
  const raw = (value - offset) / scale;
  return decimals === undefined ? String(Number(raw.toFixed(9))) : raw.toFixed(decimals);
}

function understand(point: Point, word: string): Value {
  const { type = 'number', scale = 1, offset = 0, whenTrue = '1', whenFalse = '0', names } = point;
  if (type === 'boolean') return [whenFalse, whenTrue].includes(word) ? word === whenTrue : null;
  if (type === 'text') return names ? (new Map(Object.entries(names)).get(word) ?? null) : word;
  return /^-?\d+(\.\d+)?$/.test(word) ? Number((Number(word) * scale + offset).toFixed(9)) : null;
}

/** A device whose points are signals of the same names. */
export const lineEmulator: EmulatorDefinition = {
  driver: 'line',
  create(context) {
    const { clock, signals, options } = context;
    const {
      points,
      queries = [],
      refusal,
      requestEnd = '\r\n',
      pollMs = 1000,
    } = readProfile<Profile>(context);
    for (const [name, { type = 'number', min = 0, names = {} }] of Object.entries(points)) {
      signals.declare({
        [name]: { number: min, boolean: false, text: Object.values(names)[0] ?? 'none' }[type],
      });
    }
    const fill = (template: string, value = ''): string =>
      template.replace(/\{\{|\}\}|\{([^{}]*)\}/g, (piece, name?: string) => {
        if (name === undefined) return piece.slice(1);
        if (name === 'address') return String(options.address);
        if (name === 'value' && value !== '') return value;
        const point = points[name];
        return point ? spell(point, signals.get(name)) : '0';
      });
    const say = (template?: string, value?: string): void => {
      if (template) context.send(Buffer.from(`${fill(template, value)}\r\n`, 'latin1'));
    };

    const obey = (command: string): void => {
      const query = queries.find(({ send }) => send !== undefined && fill(send) === command);
      if (query) return say(query.reply);
      for (const [name, point] of Object.entries(points)) {
        if (!point.set) continue;
        const [before = '', after = ''] = fill(point.set.send, MARK).split(MARK);
        if (!command.startsWith(before) || !command.endsWith(after)) continue;
        const word = command.slice(before.length, command.length - after.length);
        const value = understand(point, word);
        if (value === null) continue;
        signals.set(name, value);
        return say(point.set.reply, word);
      }
      say(refusal);
    };

    const unasked = queries.filter(({ send }) => send === undefined);
    const end = new RegExp(requestEnd.replace(/[^]/g, '\\$&'));
    return {
      receive: textInput(end, obey),
      stop: every(clock, pollMs, () => unasked.forEach(({ reply }) => say(reply))),
    };
  },
};
