import { BoresightError, hasCode, messageOf } from '../../core/errors.js';
import type { Context } from '../context.js';
import type { ElementsViews } from '../elements-views.js';
import { Follower } from '../follower.js';
import type { Member } from '../member.js';
import { idOf, type StationCatalogue } from './station-catalogue.js';

const MOST_KEPT = 2000;
const MOST_NAMES = 16;
/** An order that names an object may wait this long for a mute before it uses it. */
const ASKED_MS = 60_000;

interface Surroundings {
  readonly members: ReadonlyMap<string, Member>;
  readonly catalogue: StationCatalogue;
  readonly views: ElementsViews;
}

interface Kept {
  readonly member: Member;
  /** The texts by which it has been asked for, under any of which it may be in use. */
  readonly names: Set<string>;
  askedAtMs: number;
  shown: boolean;
}

/** Targets for the objects of the catalogue, made when someone names one. */
export class UndeclaredTargets {
  private readonly kept = new Map<string, Kept>();
  /** What each text was found to mean, since some callers ask every tick. */
  private readonly meanings = new Map<string, string | BoresightError>();

  constructor(
    private readonly set: Surroundings,
    private readonly context: Context,
  ) {}

  /** Those that an antenna or a booking is using. */
  get inUse(): Member[] {
    return [...this.kept.values()].filter(({ shown }) => shown).map(({ member }) => member);
  }

  get all(): Member[] {
    return [...this.kept.values()].map(({ member }) => member);
  }

  /** The targets or the catalogue have changed. */
  forgetMeanings(): void {
    this.meanings.clear();
  }

  find(text: string): Member | BoresightError {
    if (this.meanings.size > MOST_KEPT) this.forgetMeanings();
    const id = this.kept.get(text)?.shown
      ? text
      : (this.meanings.get(text) ?? this.meaningOf(text));
    this.meanings.set(text, id);
    if (typeof id !== 'string') return id;
    const kept = this.kept.get(id);
    if (kept) kept.askedAtMs = this.context.clock.monotonicMs();
    if (kept && kept.names.size < MOST_NAMES) kept.names.add(text);
    return (this.set.members.get(id) ?? kept?.member) as Member;
  }

  /** Gives points and alarms to those in use, and lets go of others when there are many. */
  review(isUsed: (id: string) => boolean): void {
    const nowMs = this.context.clock.monotonicMs();
    for (const [id, kept] of this.kept) {
      const isRecent = nowMs - kept.askedAtMs < ASKED_MS;
      const isDeclared = this.set.members.has(id);
      const shown = !isDeclared && (kept.shown || isRecent) && [...kept.names].some(isUsed);
      if (shown !== kept.shown && !isDeclared) {
        this.set.views.want(id, shown ? kept.member.follower : undefined);
      }
      kept.shown = shown;
      if (shown || this.kept.size <= MOST_KEPT) continue;
      this.kept.delete(id);
      this.forgetMeanings();
    }
  }

  /** A declared target stands for its object, since it may say more of it. */
  private meaningOf(text: string): string | BoresightError {
    const { set, context } = this;
    const declaring = (id: string): string | undefined =>
      [...set.members.values()].find(({ follower }) => `${follower?.entry?.sat ?? ''}` === id)?.id;
    try {
      const entry = set.catalogue.find(text);
      const id = idOf(entry);
      const known = this.kept.get(id)?.shown ? id : declaring(id);
      if (known !== undefined || this.kept.has(id)) return known ?? id;
      const config = { sat: entry.sat ?? entry.name ?? '', name: entry.name ?? undefined };
      const follower = new Follower(id, config, context.site);
      follower.take(entry);
      const member = { id, config, added: false, target: follower, follower };
      this.kept.set(id, { member, names: new Set([id]), askedAtMs: 0, shown: false });
      return id;
    } catch (error) {
      const code = hasCode(error, 'not-found') ? 'not-found' : 'invalid';
      return (/^\d+$/.test(text) && declaring(text)) || new BoresightError(code, messageOf(error));
    }
  }
}
