import { type Cancel, every } from '../../src/core/clock.js';
import type { JournalEntry } from '../../src/station/journal.js';
import type { CommandResult, Source } from '../../src/station/types.js';
import type { Check } from '../bench/checks.js';
import type { ScenarioEvent } from '../bench/event-spec.js';
import { isAnnounced, type Life, type Rig } from '../bench/rig.js';
import { hearCommand } from './asked/commands.js';
import { followRestarts } from './asked/restarts.js';
import { Case, type Violation } from './case.js';
import { Evidence } from './evidence.js';
import type { FaultMeaning, OnAnswer } from './feature.js';
import { FEATURES } from './features/index.js';
import { seaRules } from './rules/at-sea.js';
import { honestyRules } from './rules/honesty.js';
import { motionRules } from './rules/motion.js';
import { radiationRules } from './rules/radiation.js';
import { RuleRights } from './rules/rights.js';
import { serviceRules } from './rules/service.js';
import { sharingRules } from './rules/sharing.js';
import { silenceRules } from './rules/silence.js';

/** RF is looked at this often, and everything else at every fourth look. */
const LOOK_MS = 50;
const LOOKS_A_ROUND = 4;
const LONGEST_ENTRY = 8000;

/** Watches a rig, and says where its station breaks a rule. docs/judge.md has the rules. */
export class Judge {
  private readonly known: Case;
  private readonly rights: RuleRights;
  private readonly unanswered = new Set<OnAnswer>();
  private readonly faultEnds = new Map<ScenarioEvent, (() => void)[][]>();
  private readonly cancels: Cancel[];

  /** Make it before the rig starts. */
  constructor(rig: Rig) {
    const known = new Case(new Evidence(rig));
    this.known = known;
    const quickRules = radiationRules(known);
    const slowRules = [
      seaRules,
      motionRules,
      honestyRules,
      silenceRules,
      serviceRules,
      sharingRules,
    ].flatMap((rules) => rules(known));
    this.rights = new RuleRights(known);
    slowRules.push(...this.rights.slowRules);
    const onLife = followRestarts(known);
    const look = (atAll: boolean): void => {
      for (const followed of known.followed) if (followed()) known.followed.delete(followed);
      this.rights.look();
      for (const rule of quickRules) rule();
      if (atAll) for (const rule of slowRules) rule();
    };
    let looks = 0;
    this.cancels = [
      rig.commands.add(({ command, source, answer }) => {
        void answer.then(this.hear(command, source));
      }),
      rig.onEntry((entry) => this.read(entry)),
      rig.bench.timeline.changed.add((event, phase) => {
        this.note(event, phase);
        // The same fault may strike again before the next look.
        if (phase === 'ended') look(true);
      }),
      rig.lifeChanged.add((life: Life) => {
        if (life === 'down') this.giveUpAnswers();
        onLife(life);
        if (life === 'running') this.rights.restart();
      }),
      every(rig.clock, LOOK_MS, () => look(++looks % LOOKS_A_ROUND === 0)),
    ];
  }

  get violations(): readonly Violation[] {
    return this.known.violations;
  }

  /** One that passes, or one for each violation. */
  checks(): Check[] {
    const wanted = 'no violation';
    if (this.violations.length === 0)
      return [{ name: 'judge', passed: true, wanted, found: 'none' }];
    return this.violations.map(({ rule, what, subject, atS }) => ({
      name: `judge, ${rule} of ${subject} at ${atS} s`,
      passed: false,
      wanted,
      found: what,
    }));
  }

  stop(): void {
    for (const cancel of this.cancels) cancel();
  }

  private hear(command: unknown, source: Source): OnAnswer {
    const onAnswer = this.rights.hear(command, source, () =>
      hearCommand(command, source, this.known),
    );
    this.unanswered.add(onAnswer);
    return (result) => this.unanswered.delete(onAnswer) && onAnswer(result);
  }

  private giveUpAnswers(): void {
    for (const onAnswer of this.unanswered) onAnswer(null);
    this.unanswered.clear();
  }

  /** Commands on the other channels show only in the journal. */
  private read(entry: JournalEntry): void {
    if (JSON.stringify(entry).length > LONGEST_ENTRY) {
      this.known.fail('honesty', 'station', 'one entry can crowd out the journal');
    }
    this.rights.read(entry);
    if (entry.kind !== 'command') return;
    const { command, source, ok } = entry.data as {
      command?: unknown;
      source?: Source;
      ok?: boolean;
    };
    if (source === undefined || isAnnounced(source)) return;
    const refusal: CommandResult = {
      ok: false,
      error: { code: 'refused', message: entry.message },
    };
    this.hear(command, source)(ok ? { ok } : refusal);
  }

  private note(event: ScenarioEvent, phase: 'begins' | 'ended'): void {
    const standing = this.faultEnds.get(event) ?? [];
    if (phase === 'ended') return standing.shift()?.forEach((end) => end());
    const ends = FEATURES.flatMap(({ faults }) => {
      const meaning = faults?.[event.type] as FaultMeaning<ScenarioEvent> | undefined;
      return meaning?.(event, this.known) ?? [];
    });
    if (ends.length > 0) this.faultEnds.set(event, [...standing, ends]);
  }
}
