import { z } from 'zod';
import type { Clock } from '../../core/clock.js';
import { BoresightError, messageOf } from '../../core/errors.js';
import { Listeners } from '../../core/listeners.js';
import type { Logger } from '../../core/log.js';
import { suggest } from '../../core/suggest.js';
import { clip, quote } from '../../core/text.js';
import { validate } from '../../core/validate.js';
import type { Json } from '../../core/values.js';
import type { Journal } from '../journal.js';
import type { WatchedStore } from '../store.js';
import type { CommandResult, CommandSpec, Gate, Role, Source } from '../types.js';
import { CommandLog, textOf } from './command-log.js';
import { Control } from './control.js';
import { COMMANDS_PER_S, RateLimit } from './rate-limit.js';
import { RecentMap } from './recent.js';

const ROLES: readonly Role[] = ['viewer', 'operator', 'engineer'];
const REMEMBERED_IDS = 5000;
const LONGEST_MESSAGE = 2000;

/** The keys that every command has. */
export const envelopeShape = {
  type: z.string(),
  id: z.union([z.string().max(128), z.number()]).optional(),
  expires: z.iso
    .datetime({ offset: true, error: 'give a time such as 2027-01-01T12:00:00Z' })
    .optional(),
};

type Command = Record<string, unknown> & { expires?: string };

interface Registered {
  readonly spec: CommandSpec;
  schema?: z.ZodType<Command>;
}

interface Parsed {
  readonly spec: CommandSpec;
  readonly command: Command;
  readonly makesSafe: boolean;
}

export class CommandGate implements Gate {
  /** Why nothing but a stop or a mute is taken, or `null`. */
  closedBecause: string | null = null;
  readonly control: Control;
  readonly arrivals = new Listeners();
  private readonly registered = new Map<string, Registered>();
  private readonly answers = new RecentMap<Promise<CommandResult>>(REMEMBERED_IDS);
  private readonly rateLimit: RateLimit;
  private readonly commandLog: CommandLog;

  constructor(
    private readonly clock: Clock,
    journal: Journal,
    private readonly log: Logger,
    private readonly store: WatchedStore,
  ) {
    this.control = new Control(store, journal);
    this.rateLimit = new RateLimit(clock);
    this.commandLog = new CommandLog(clock, journal);
  }

  register<Shape extends z.ZodRawShape>(spec: CommandSpec<Shape>): void {
    if (this.registered.has(spec.type)) throw new Error(`${spec.type} is registered twice`);
    this.registered.set(spec.type, { spec });
  }

  specs(): readonly CommandSpec[] {
    return [...this.registered.values()].map(({ spec }) => spec);
  }

  submit(input: unknown, source: Source): Promise<CommandResult> {
    const id = envelopeShape.id.safeParse((input as Command | null)?.id).data;
    const text = textOf(input);
    let parsed: Parsed | Error;
    try {
      parsed = this.parse(input);
    } catch (error) {
      parsed = error as Error;
    }
    if (id === undefined) return this.answer(parsed, text, source);

    const key = JSON.stringify([source.name, id]);
    const first = this.answers.get(key);
    // A script that always sends its stop with the same id must not be told "ok" as the dish runs on.
    const makesSafe = !(parsed instanceof Error) && parsed.makesSafe;
    if (first !== undefined && !makesSafe) return first;
    const answer = this.answer(parsed, text, source).then((result) => {
      if (!result.ok && result.error.code === 'rate-limited') this.answers.delete(key);
      return { id, ...result };
    });
    if (first === undefined) this.answers.set(key, answer);
    return answer;
  }

  private parse(input: unknown): Parsed {
    const type = (input as Command | null)?.type;
    if (typeof type !== 'string') {
      throw new BoresightError('invalid', 'a command is a JSON object with a "type"');
    }
    const entry = this.registered.get(type);
    if (entry === undefined) {
      const remedy = suggest(type, [...this.registered.keys()]);
      throw new BoresightError('invalid', `there is no command ${quote(type)}; ${remedy}`);
    }
    const { spec } = entry;
    entry.schema ??= z.strictObject({ ...spec.fields, ...envelopeShape });
    const command = validate(entry.schema, input);
    return { spec, command, makesSafe: spec.makesSafe?.(command) ?? false };
  }

  private async answer(
    parsed: Parsed | Error,
    text: string,
    source: Source,
  ): Promise<CommandResult> {
    const known = parsed instanceof Error ? undefined : parsed;
    const withinRate = this.rateLimit.admits(`${source.channel} ${source.name}`);
    let result: CommandResult;
    try {
      if (!withinRate && !known?.makesSafe) {
        throw new BoresightError('rate-limited', `more than ${COMMANDS_PER_S} commands a second`);
      }
      if (parsed instanceof Error) throw parsed;
      this.arrivals.emit();
      this.admit(parsed, source);
      result = await this.run(parsed, source);
    } catch (error) {
      const code = error instanceof BoresightError ? error.code : 'failed';
      if (code === 'failed') this.log.error({ err: error }, 'a command failed');
      result = { ok: false, error: { code, message: clip(messageOf(error), LONGEST_MESSAGE) } };
    }
    const thin = !withinRate || known?.spec.streamed === true;
    const type = known?.spec.type ?? 'malformed';
    const deed = known && result.ok ? this.deedOf(known, result.data) : undefined;
    this.commandLog.record({ type, text, source, result, deed, thin });
    return result;
  }

  /** A mistake in the wording must not cost a command its answer or its entry. */
  private deedOf({ spec, command }: Parsed, data: Json | undefined): string | undefined {
    try {
      return spec.says?.(command, data);
    } catch (error) {
      this.log.error({ err: error }, `${spec.type} could not say what it did`);
      return undefined;
    }
  }

  private async run({ spec, command }: Parsed, source: Source): Promise<CommandResult> {
    const { store } = this;
    const { writes } = store;
    const data = await spec.run(command, source);
    const done = data === undefined ? { ok: true as const } : { ok: true as const, data };
    // A command that repeats one which was not stored writes nothing, and is not stored either.
    const failure = store.writes !== writes || spec.lasting ? await store.flush() : null;
    if (failure === null) return done;
    const warning = `done, but not stored, so a restart will forget it: ${failure}`;
    return { ...done, stored: false, warning };
  }

  private admit({ spec, command, makesSafe }: Parsed, source: Source): void {
    const needed = makesSafe ? 'operator' : (spec.role ?? 'operator');
    if (ROLES.indexOf(source.role) < ROLES.indexOf(needed)) {
      throw new BoresightError('forbidden', `${spec.type} needs the ${needed} role`);
    }
    if (command.expires !== undefined && Date.parse(command.expires) < this.clock.utcMs()) {
      throw new BoresightError('expired', `the command expired at ${command.expires}`);
    }
    if (makesSafe) return;
    if (this.closedBecause !== null) throw new BoresightError('refused', this.closedBecause);
    for (const antenna of [spec.antennaOf ? spec.antennaOf(command) : command.antenna].flat()) {
      const holder = typeof antenna === 'string' ? this.control.holders.get(antenna) : undefined;
      if (holder === undefined || holder === source.name) continue;
      const message = `${holder} has control of ${String(antenna)}; take it over first`;
      throw new BoresightError('refused', message);
    }
  }
}
