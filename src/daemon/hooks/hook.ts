import { resolve } from 'node:path';
import { type HookConfig, type PASS_FACTS, PLACEHOLDER } from '../../assembly/config/hooks.js';
import type { Station } from '../../assembly/types.js';
import { isoTime } from '../../core/clock.js';
import { messageOf } from '../../core/errors.js';
import type { WritablePoint } from '../../station/points.js';
import type { Alarm } from '../../station/types.js';
import { post, resolveAddress, type WebhookAddress } from '../webhooks.js';
import { HOOK_POINTS } from './points.js';
import { runProgram } from './program.js';

const MOST_AT_ONCE = 8;

export type PassFacts = Readonly<Record<(typeof PASS_FACTS)[number], string | number | null>>;

/** Safe in a file's name, and never taken for an option: a target's name may come from a feed. */
const asWord = (value: string | number): string =>
  String(value)
    .replace(/[^\w-]/g, '_')
    .replace(/^-/, '_');

function wordsOf(facts: PassFacts): Record<string, string | undefined> {
  const aos = String(facts.aos).replace(/[-:]|\.\d+/g, '');
  const known = Object.entries({ ...facts, aos }).filter(([, value]) => value !== null);
  return Object.fromEntries(known.map(([name, value]) => [name, asWord(value ?? '')]));
}

const variableOf = (fact: string): string =>
  `BORESIGHT_${fact.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

/** One program or webhook of the config. Its failure is an alarm, and never touches the tracking. */
export class Hook {
  private readonly address: WebhookAddress | null;
  private readonly points: Record<keyof typeof HOOK_POINTS, WritablePoint>;
  private readonly alarm: Alarm;
  private running = 0;

  constructor(
    private readonly id: string,
    readonly config: HookConfig,
    private readonly station: Station,
  ) {
    this.address = config.run ? null : resolveAddress(config, ['hooks', id]);
    this.points = station.points.defineAll(`station.hooks.${id}`, HOOK_POINTS);
    this.points.running.set(false);
    this.alarm = station.alarms.define({
      id: `station.hook-${id}`,
      severity: 'minor',
      action: 'Mend its program or address. This clears when it next succeeds.',
    });
  }

  concerns({ antenna, target, sat }: PassFacts): boolean {
    const { antennas, targets } = this.config;
    const isWanted = (each: string | number): boolean => each === target || Number(each) === sat;
    return (antennas?.includes(String(antenna)) ?? true) && (targets?.some(isWanted) ?? true);
  }

  /** Never rejects. `ended` cuts it short, which is no failure. */
  async fire(facts: PassFacts, ended: AbortSignal): Promise<void> {
    const { clock, journal } = this.station;
    const { at, timeLimitS = at === 'during' ? 3600 : 60 } = this.config;
    const abort = new AbortController();
    const cutShort = (): void => abort.abort();
    let problem: string | null = null;
    const timer = clock.setTimeout(() => {
      if (!abort.signal.aborted) problem = `it ran past its time limit of ${timeLimitS} s`;
      abort.abort();
    }, timeLimitS * 1000);
    ended.addEventListener('abort', cutShort);
    this.points.running.set(++this.running > 0);
    try {
      if (this.running > MOST_AT_ONCE)
        throw new Error(`${MOST_AT_ONCE} earlier runs have not ended`);
      await this.act(facts, abort.signal);
    } catch (error) {
      problem ??= messageOf(error);
    }
    clock.clearTimeout(timer);
    ended.removeEventListener('abort', cutShort);
    this.points.running.set(--this.running > 0);
    this.points.lastResult.set(problem ?? 'ok');
    this.points.lastEnded.set(isoTime(clock.utcMs()));
    const when = at === 'during' ? 'during the pass' : `at ${String(facts.event).toUpperCase()}`;
    const outcome = problem === null ? 'ran' : 'failed';
    const message = `The hook ${this.id} ${outcome} ${when} of ${facts.target}`;
    const whole = problem === null ? message : `${message}: ${problem}`;
    journal.event(String(facts.antenna), `hook-${outcome}`, whole, {
      ...facts,
      hook: this.id,
      event: at === 'during' ? at : facts.event,
    });
    this.alarm.set(problem && whole);
  }

  private act(facts: PassFacts, signal: AbortSignal): Promise<void> {
    const { clock, baseDir, dataDir } = this.station;
    if (this.address) {
      const text = `${facts.station}: ${String(facts.event).toUpperCase()} of ${facts.target} on ${facts.antenna}`;
      const body = { ...facts, time: isoTime(clock.utcMs()), text };
      return post(this.address, JSON.stringify(body), signal);
    }
    const words = wordsOf(facts);
    const fill = (_: string, name: string): string => {
      const word = words[name];
      if (word === undefined) throw new Error(`this pass has no {${name}}`);
      return word;
    };
    const [name = '', ...given] = this.config.run?.map(String) ?? [];
    const variables = Object.entries(words).map(
      ([fact, word = '']) => [variableOf(fact), word] as const,
    );
    return runProgram(
      {
        program: /[/\\]/.test(name) ? resolve(baseDir, name) : name,
        args: given.map((text) => text.replace(PLACEHOLDER, fill)),
        env: Object.fromEntries(variables),
        cwd: dataDir ?? baseDir,
        signal,
      },
      clock,
    );
  }
}
