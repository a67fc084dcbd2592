import { BoresightError } from '../../../src/core/errors.js';
import { InputError, type KeyPath, underKey } from '../../../src/core/validate.js';
import type { PointSpec } from '../../../src/core/values.js';
import type { Readings } from '../../../src/equipment/device.js';
import { describePoint } from '../common.js';
import { Checksum } from './checksum.js';
import { LineCommand } from './command.js';
import type { LinePoint, LineProfile } from './profile.js';
import { ANYTHING, fillTemplate, matchTemplate, parseTemplate, type Template } from './template.js';
import { valueOf } from './values.js';

export interface Query {
  /** Left out for lines that come unasked. */
  readonly send: string | undefined;
  readonly replies: readonly Template[];
}

/** The lines of a device that a profile describes. */
export class LineCodec {
  readonly points: Record<string, PointSpec> = {};
  readonly queries: readonly Query[];
  private readonly commands = new Map<string, LineCommand>();
  private readonly refusal: Template | undefined;
  private readonly checksum: Checksum | undefined;

  constructor(
    readonly profile: LineProfile,
    private readonly address: string,
    /** Told of each field that gives its point no value. */
    private readonly onUnread?: (point: string, text: string) => void,
  ) {
    this.checksum = profile.checksum && new Checksum(profile.checksum);
    const names = Object.keys(profile.points);
    const readable = names.filter((name) => profile.points[name]?.type !== 'action');
    this.queries = profile.queries.map(({ send, reply }, index) => ({
      send: send && fillTemplate(this.template(['queries', index, 'send'], send, []), []),
      replies: [reply].flat().map((source, line) => {
        const path = ['queries', index, 'reply', ...(Array.isArray(reply) ? [line] : [])];
        return this.template(path, source, [...readable, ANYTHING]);
      }),
    }));
    if (profile.refusal) this.refusal = this.template(['refusal'], profile.refusal, [ANYTHING]);
    profile.commands.forEach(({ send, reply }, index) => {
      const template = this.template(['commands', index, 'send'], send, readable);
      const points = [...new Set(template.fields)];
      this.addCommand(['commands', index], points, template, reply, points);
    });
    for (const [name, point] of Object.entries(profile.points)) this.addPoint(name, point);
  }

  queryOf(point: string): Query | undefined {
    return this.queries.find(({ replies }) => replies.some(({ fields }) => fields.includes(point)));
  }

  commandOf(point: string): LineCommand {
    return this.commands.get(point) as LineCommand;
  }

  /** The commands that set these points, in order. Throws if one would set another point too. */
  commandsFor(points: readonly string[]): LineCommand[] {
    const commands = [...new Set(points.map((point) => this.commandOf(point)))];
    const other = commands.flatMap((one) => one.points).find((name) => !points.includes(name));
    if (other === undefined) return commands;
    const problem = `the command for ${points.join(', ')} sets ${other} too`;
    throw new BoresightError(
      'invalid',
      `${problem}; only a role that gives all of them can send it`,
    );
  }

  isRefusal(line: string): boolean {
    return this.refusal !== undefined && matchTemplate(this.refusal, line) !== undefined;
  }

  /** The values in a line, if it fits and holds at least one. */
  decode(reply: Template, line: string): Readings | undefined {
    const found = matchTemplate(reply, line);
    if (!found) return undefined;
    const readings: Readings = {};
    reply.fields.forEach((name, index) => {
      const point = this.profile.points[name];
      if (point) readings[name] = valueOf(point, found[index] ?? '');
    });
    const values = Object.values(readings);
    // A bare field fits any noise, so it must hold a value; fixed text vouches for the line.
    const vouched = reply.seal !== undefined || reply.texts.some((text) => text !== '');
    if (!vouched && values.every((value) => value === null)) return undefined;
    reply.fields.forEach((name, index) => {
      if (readings[name] === null) this.onUnread?.(name, found[index] ?? '');
    });
    return readings;
  }

  /** The values of a whole reply: each of its lines, in order, among any others. */
  decodeReply({ send, replies }: Query, lines: readonly string[]): Readings | undefined {
    const readings: Readings = {};
    let matched = 0;
    for (const line of lines) {
      const values =
        line.trim() === send ? undefined : this.decode(replies[matched] as Template, line);
      if (!values) continue;
      Object.assign(readings, values);
      if (++matched === replies.length) return readings;
    }
    return undefined;
  }

  private template(path: KeyPath, source: string, fields: readonly string[]): Template {
    const { address, checksum } = this;
    return underKey(path, () => parseTemplate(source, fields, { address }, checksum));
  }

  private addCommand(
    path: KeyPath,
    points: readonly string[],
    send: Template,
    reply: string | undefined,
    echoed: readonly string[],
  ): void {
    if (points.length === 0)
      throw InputError.at([...path, 'send'], 'put {point} in it for each value');
    const confirmation =
      reply === undefined
        ? undefined
        : this.template([...path, 'reply'], reply, [...echoed, ANYTHING]);
    const command = new LineCommand(points, send, confirmation, this.profile.points);
    for (const point of points) {
      if (this.commands.has(point))
        throw InputError.at(path, `another command sets ${point}; keep one`);
      this.commands.set(point, command);
    }
    underKey([...path, 'send'], () => command.examples());
  }

  private addPoint(name: string, point: LinePoint): void {
    const { type, set } = point;
    const at = (...keys: string[]): KeyPath => ['points', name, ...keys];
    if (point.names && type !== 'text') throw InputError.at(at('names'), 'add "type: text"');
    if (type === 'action' && !set) throw InputError.at(at('set'), 'missing; give its command');
    if (set) {
      const send = this.template(at('set', 'send'), set.send, type === 'action' ? [] : ['value']);
      if (send.fields.length === 0 && type !== 'action') {
        throw InputError.at(at('set', 'send'), 'put {value} in it, or write "type: action"');
      }
      const fields = send.fields.map(() => name);
      this.addCommand(at('set'), [name], { ...send, fields }, set.reply, ['value']);
    }
    const settable = this.commands.has(name);
    if (!settable && !this.queryOf(name)) {
      throw InputError.at(at(), `nothing reads it; put {${name}} in the reply of a query`);
    }
    for (const key of settable && type === 'number' ? (['min', 'max'] as const) : []) {
      if (point[key] !== undefined) continue;
      throw InputError.at(at(key), 'missing; a number that can be set needs its range');
    }
    const decimals = point.decimals ?? (point.radix === 10 ? undefined : 0);
    this.points[name] = describePoint(name, point, {
      type: type === 'action' ? 'boolean' : type,
      settable,
      choices: settable && point.names ? Object.values(point.names) : undefined,
      step:
        type === 'number' && decimals !== undefined
          ? Math.abs(point.scale) / 10 ** decimals
          : undefined,
    });
  }
}
