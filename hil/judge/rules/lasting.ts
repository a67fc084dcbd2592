import type { Case, Rule, RuleName } from '../case.js';
import { REACTION_MS } from '../reaction-times.js';
import { Spell } from '../troubles.js';

export interface LastingFailure {
  readonly rule: RuleName;
  readonly subject: string;
  readonly what: string;
  holds(): boolean;
  /** How long it may hold; by default the time that the published state may lag. */
  readonly allowedMs?: number;
  /** Its time runs only while these devices can be heard. */
  readonly sensors?: readonly (string | undefined)[];
}

/** A rule that fails once something has held for too long on a station that runs. */
export function lasting(known: Case, failure: LastingFailure): Rule {
  const { evidence, troubles } = known;
  const { rule, subject, what, allowedMs = REACTION_MS.shown, sensors = [] } = failure;
  const spell = new Spell();
  return () => {
    if (!evidence.awake || !failure.holds()) return void (spell.sinceMs = Infinity);
    const heardMs = Math.max(
      troubles.haltedUntilMs,
      ...sensors.map((id) => troubles.hinderedUntilMs(id)),
    );
    if (spell.heldMs(true, evidence.nowMs, heardMs) > allowedMs) known.fail(rule, subject, what);
  };
}
