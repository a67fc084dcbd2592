import { every } from '../../../src/core/clock.js';
import type { Value } from '../../../src/core/values.js';
import type { EmulatorDefinition } from '../emulator.js';
import { textInput } from '../rotator/text-input.js';
import { readProfile } from './file.js';
import { checkCharacters, type ChecksumData } from './line-checksum.js';
import { emulatePoints, type PointsProfile } from './points.js';

interface Command {
  readonly send: string;
  readonly reply?: string;
}

interface Point {
  readonly type?: 'number' | 'boolean' | 'text' | 'action';
  readonly scale?: number;
  readonly offset?: number;
  readonly decimals?: number;
  readonly radix?: number;
  readonly min?: number;
  readonly whenTrue?: string;
  readonly whenFalse?: string;
  readonly names?: Readonly<Record<string, string>>;
  readonly set?: Command;
}

interface Profile extends PointsProfile {
  readonly pollMs?: number;
  readonly requestEnd?: string;
  readonly refusal?: string;
  readonly checksum?: ChecksumData;
  readonly queries?: readonly { readonly send?: string; readonly reply: string | string[] }[];
  readonly commands?: readonly Command[];
  readonly points: Readonly<Record<string, Point>>;
}

const PIECE = /\{\{|\}\}|\{([^{}:]*):?(\d*)\}|[^{}]+|[{}]/g;
const escaped = (text: string): string => text.replace(/\W/g, '\\$&');

function spell(point: Point, value: Value, width: number): string {
  const { scale = 1, offset = 0, radix = 10, whenTrue = '1', whenFalse = '0', names = {} } = point;
  if (typeof value === 'boolean') return value ? whenTrue : whenFalse;
  if (value === null) return '-'.repeat(width || 3);
  if (typeof value === 'string')
    return Object.keys(names).find((word) => names[word] === value) ?? value;
  const raw = (value - offset) / scale;
  if (radix !== 10) return Math.round(raw).toString(radix).toUpperCase().padStart(width, '0');
  const { decimals = width > 0 ? 0 : undefined } = point;
  return decimals === undefined ? String(Number(raw.toFixed(9))) : raw.toFixed(decimals);
}

function understand(point: Point, word: string): Value {
  const {
    type = 'number',
    scale = 1,
    offset = 0,
    radix = 10,
    whenTrue = '1',
    whenFalse = '0',
    names,
  } = point;
  if (type === 'boolean') return [whenFalse, whenTrue].includes(word) ? word === whenTrue : null;
  if (type === 'text') return names ? (new Map(Object.entries(names)).get(word) ?? null) : word;
  if (radix !== 10) return /^[\dA-F]+$/.test(word) ? parseInt(word, radix) * scale + offset : null;
  return /^-?\d+(\.\d+)?$/.test(word) ? Number((Number(word) * scale + offset).toFixed(9)) : null;
}

/** A device whose points are signals of the same names, or the plant where a role names them. */
export const lineEmulator: EmulatorDefinition = {
  driver: 'line',
  create(context) {
    const { clock, signals, options } = context;
    const profile = readProfile<Profile>(context);
    const { points, queries = [], commands = [], refusal, checksum, requestEnd = '\r\n' } = profile;
    const behind = emulatePoints(context, profile);
    for (const [name, { type = 'number', min = 0, names = {} }] of Object.entries(points)) {
      const text = Object.values(names)[0] ?? 'none';
      signals.declare({ [name]: { number: min, boolean: false, action: false, text }[type] });
    }

    /** `words` are the fields of the command that this answers. */
    const fill = (template: string, words: Record<string, string> = {}): string => {
      let line = '';
      for (const [piece, name, digits] of template.matchAll(PIECE)) {
        const width = Number(digits);
        if (name === undefined) line += /^[{}]/.test(piece) ? piece[0] : piece;
        else if (name === 'address') line += String(options.address).padStart(width, '0');
        else if (name === 'checksum' && checksum) line += checkCharacters(checksum, line);
        else {
          const point = points[name];
          const word = words[name] ?? (point ? spell(point, behind.read(name), width) : '0');
          line += word.padStart(width).slice(0, width || undefined);
        }
      }
      return line;
    };
    const say = (templates: string | string[] = [], words?: Record<string, string>): void => {
      const text = [templates].flat().map((template) => `${fill(template, words)}\r\n`);
      if (text.length > 0 && !behind.silent()) context.send(Buffer.from(text.join(''), 'latin1'));
    };

    /** `own` is the point that `{value}` stands for. */
    const listenerFor = ({ send, reply }: Command, own = ''): ((line: string) => boolean) => {
      const fields: string[] = [];
      const pattern = send.replace(PIECE, (piece, name?: string, digits?: string) => {
        if (name === undefined || name === 'address') return escaped(fill(piece));
        if (name === 'checksum' && checksum) return `.{${checkCharacters(checksum, '').length}}`;
        fields.push(name);
        return digits ? `(.{${digits}})` : '(.*?)';
      });
      const shape = new RegExp(`^${pattern}$`);
      return (line) => {
        const found = shape.exec(line);
        const words = Object.fromEntries(fields.map((name, at) => [name, found?.[at + 1] ?? '']));
        // Writing the line again from its fields proves its checksum.
        if (!found || fill(send, words) !== line) return false;
        const values = fields.map((name): [string, Value] => [
          own || name,
          understand(points[own || name] ?? {}, words[name]?.trim() ?? ''),
        ]);
        if (values.some(([, value]) => value === null)) return false;
        if (!behind.write(values.length > 0 ? Object.fromEntries(values) : { [own]: true }))
          return false;
        say(reply, words);
        return true;
      };
    };
    const listeners = [
      ...commands.map((command) => listenerFor(command)),
      ...Object.entries(points).flatMap(([name, { set }]) => (set ? listenerFor(set, name) : [])),
    ];
    const replies = new Map(
      queries.toReversed().map(({ send, reply }) => [send && fill(send), reply]),
    );
    const obey = (line: string): void => {
      if (behind.silent()) return;
      if (replies.has(line)) say(replies.get(line));
      else if (!listeners.some((take) => take(line))) say(refusal);
    };

    const unasked = queries.filter(({ send }) => send === undefined);
    const { pollMs = profile.roles ? 100 : 1000 } = profile;
    const stopTalking = every(clock, pollMs, () => unasked.forEach(({ reply }) => say(reply)));
    return {
      receive: textInput(new RegExp(escaped(requestEnd)), obey),
      stop() {
        stopTalking();
        behind.stop();
      },
    };
  },
};
