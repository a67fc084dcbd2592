import type { JournalEntry } from '../../../src/station/journal.js';
import type { Source } from '../../../src/station/types.js';
import { isKeys, type Keys } from '../../bench/load-scenario.js';
import type { AskedOfAntenna, Order } from '../asked/antenna.js';
import type { AskedOfChain } from '../asked/chain.js';
import { AskedOfRule, UNSEEN_MS } from '../asked/rule.js';
import type { Case, Rule } from '../case.js';
import type { OnAnswer } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import { lasting } from './lasting.js';

/** A person's word for a service's carriers, which lifts an earlier mute. */
const KEYING_WORDS = ['service-start', 'line-up-start', 'book', 'extend-booking'];
const MOVES = ['point', 'track', 'stow'];
/** The shortest time in which too many runs count as a loop, unless the rule gives another. */
const LOOP_S = 600;

/** Holds the rules of the station's config to their conditions and to their rights. */
export class RuleRights {
  readonly slowRules: Rule[];
  private readonly rules = new Map<string, AskedOfRule>();
  /** What the last person who spoke of each chain wanted. */
  private readonly wishes = new Map<AskedOfChain, 'muted' | 'on'>();
  /** The last stop that a person gave each antenna. */
  private readonly stops = new Map<AskedOfAntenna, Order>();

  constructor(private readonly known: Case) {
    const { evidence } = known;
    for (const [id, keys] of Object.entries(evidence.config.rules)) {
      this.rules.set(id, new AskedOfRule(id, keys, evidence));
    }
    this.slowRules = [...this.rules.values()].map((rule) =>
      lasting(known, {
        rule: 'service',
        subject: rule.id,
        what: 'a rule whose conditions hold does nothing',
        holds: () => rule.holds && (rule.state === 'watching' || rule.state === 'holding'),
        allowedMs: 1000 * rule.config.forS + REACTION_MS.shown,
      }),
    );
  }

  look(): void {
    for (const rule of this.rules.values()) rule.look();
  }

  /** The station has started again. */
  restart(): void {
    const { storage } = this.known;
    if (storage !== 'sound') this.wishes.clear();
    if (storage === 'stale') this.stops.clear();
    for (const rule of this.rules.values()) {
      rule.armed = false;
      rule.confirmed = false;
      if (storage === 'stale') rule.disabled = false;
      if (storage !== 'sound') rule.runsAtMs = [];
    }
  }

  read({ type, subject }: JournalEntry): void {
    const rule = type === 'rule-started' ? this.rules.get(subject) : undefined;
    if (rule === undefined) return;
    const { evidence, clockSteppedAtMs } = this.known;
    const { forS, confirm, maxRuns, withinS = LOOP_S } = rule.config;
    const fail = (what: string): void => this.known.fail('control', rule.id, what);
    rule.look();
    const heldMs = evidence.nowMs - rule.brokenAtMs;
    if (heldMs < 1000 * forS || (heldMs <= UNSEEN_MS && !rule.holds)) {
      fail('a rule ran before its conditions had held');
    }
    if (confirm && !rule.confirmed) fail('a rule ran unconfirmed');
    rule.runsAtMs =
      rule.confirmed || clockSteppedAtMs > 0 ? [] : [...rule.runsAtMs, evidence.nowMs];
    const recent = rule.runsAtMs.filter((atMs) => evidence.nowMs - atMs < 1000 * withinS);
    if (recent.length > maxRuns) fail('a rule loops');
    rule.confirmed = false;
  }

  /** `hearAsUsual` notes what the command asks for, whoever sent it. */
  hear(sent: unknown, source: Source, hearAsUsual: () => OnAnswer): OnAnswer {
    if (this.rules.size === 0 || !isKeys(sent) || source.role === 'viewer') return hearAsUsual();
    const rule = source.channel === 'rule' && this.rules.get(source.name.replace('rule:', ''));
    if (rule) return this.hearRule(rule, sent, hearAsUsual);
    if (source.channel !== 'scenario') return hearAsUsual();
    const chain =
      sent.type === 'transmit' && sent.on === true && this.known.chains.get(String(sent.chain));
    const wasWanted = chain && this.wishes.get(chain) === 'on';
    this.hearPerson(sent);
    const onAnswer = hearAsUsual();
    const antenna = sent.type === 'stop' && this.known.antennas.get(String(sent.antenna));
    if (antenna && antenna.order.kind === 'stop') this.stops.set(antenna, antenna.order);
    return (result) => {
      // A `transmit` that is refused does not make a rule's carrier that person's.
      const isInVain = chain && !wasWanted && result?.ok === false;
      if (isInVain && this.wishes.get(chain) === 'on') this.wishes.delete(chain);
      onAnswer(result);
    };
  }

  private hearPerson({ type, rule: id, chain: chainId, on }: Keys): void {
    const chain = this.known.chains.get(String(chainId));
    if (chain && type === 'transmit') this.wishes.set(chain, on ? 'on' : 'muted');
    if (chain && type === 'reset') this.wishes.delete(chain);
    if (KEYING_WORDS.includes(String(type))) this.wishes.clear();
    const rule = this.rules.get(String(id));
    if (rule === undefined) return;
    if (type === 'rule-disable') rule.disabled = true;
    if (type === 'rule-confirm' && rule.state === 'asking') rule.confirmed = true;
    const enables =
      type === 'rule-enable' && ['disabled', 'looping'].includes(rule.state as string);
    if (enables) rule.disabled = false;
    if (enables) rule.runsAtMs = [];
    rule.armed ||= enables || rule.confirmed;
  }

  private hearRule(rule: AskedOfRule, command: Keys, hearAsUsual: () => OnAnswer): OnAnswer {
    const { known } = this;
    const { type, on } = command;
    const chain = known.chains.get(String(command.chain));
    const antenna = known.antennas.get(String(command.antenna));
    const wish = chain && type === 'transmit' ? this.wishes.get(chain) : undefined;
    const keys = type === 'transmit' && on === true;
    const isStopped = antenna !== undefined && antenna.order === this.stops.get(antenna);
    const replacesOrder = MOVES.includes(String(type)) && antenna?.order.kind !== 'none';
    const wasExpected = chain?.expected === true;
    if (rule.disabled) known.fail('control', rule.id, 'a disabled rule sent a command');
    if (keys && !rule.armed) known.fail('radiation', rule.id, 'a start made a rule key a carrier');
    const onAnswer = hearAsUsual();
    // A person's carrier that a rule mutes must raise an alarm.
    if (chain && wish === 'on' && !keys) chain.expected = wasExpected;
    if (chain && wish === 'on' && keys) this.wishes.delete(chain);
    return (result) => {
      if (result?.ok && keys && wish === 'muted') {
        known.fail('radiation', rule.id, "a rule undid a person's mute");
      }
      if (result?.ok && isStopped && MOVES.includes(String(type))) {
        known.fail('motion', rule.id, "a rule undid a person's stop");
      }
      onAnswer(result);
      // A person's order that the rule has replaced is shown as lost, as its own would be.
      if (antenna && result?.ok && replacesOrder) antenna.orderOwed = false;
    };
  }
}
