import type { Value } from '../../../src/core/values.js';
import type { LinePoint } from './profile.js';
import { fillTemplate, matchTemplate, type Template } from './template.js';
import { PLAIN_WORD, textOf, valueOf } from './values.js';

function examplesOf({ type, names, min = 0, max = 0 }: LinePoint): Value[] {
  if (type === 'text') return names ? Object.values(names) : ['0'];
  return type === 'number' ? [min, max] : [true, false];
}

function couldBeSent(point: LinePoint, text: string): boolean {
  if (point.type === 'text')
    return point.names ? Object.hasOwn(point.names, text) : PLAIN_WORD.test(text);
  return valueOf(point, text) !== null;
}

/** One line that sets one or more points. Each field of `send` is named for its point. */
export class LineCommand {
  constructor(
    readonly points: readonly string[],
    private readonly send: Template,
    readonly reply: Template | undefined,
    private readonly all: Readonly<Record<string, LinePoint>>,
  ) {}

  line(valueOfPoint: (point: string) => Value): string {
    const { fields, widths } = this.send;
    const words = fields.map((name, index) =>
      textOf(name, this.pointOf(name), valueOfPoint(name), widths[index] ?? 0),
    );
    return fillTemplate(this.send, words);
  }

  /** Lines with each word and each end of a range in them. Throws if one of those does not fit. */
  examples(): string[] {
    const lists = new Map(this.points.map((name) => [name, examplesOf(this.pointOf(name))]));
    const length = Math.max(...[...lists.values()].map((list) => list.length));
    return Array.from({ length }, (_, index) =>
      this.line((name) => lists.get(name)?.[index] ?? lists.get(name)?.[0] ?? null),
    );
  }

  /** True if some value would make this command into the other. */
  couldPassFor(other: LineCommand): boolean {
    return other
      .examples()
      .some((line) =>
        matchTemplate(this.send, line)?.every((text, index) =>
          couldBeSent(this.pointOf(this.send.fields[index] ?? ''), text),
        ),
      );
  }

  private pointOf(name: string): LinePoint {
    return this.all[name] as LinePoint;
  }
}
