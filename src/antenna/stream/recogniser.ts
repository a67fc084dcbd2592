import { type Direction, separationDeg } from '../../core/angles.js';
import type { Context } from '../context.js';
import {
  type Candidate,
  findCandidates,
  LOOK_AHEAD_MS,
  MOST_LEAD_DEG,
  scoreOf,
  type Sighting,
} from './candidates.js';
import { HORIZON_DEG } from './wraps.js';

const MOST_SIGHTINGS = 6;
const MOST_CANDIDATES = 20;
/** A tick's share of a search. The time limit is for a slow computer. */
const OBJECTS_A_TICK = 200;
const SEARCH_A_TICK_MS = 4;
const REVIEW_MS = 1000;
/** A search that explains nothing is repeated after this long, and then ever more seldom. */
const FIRST_RETRY_MS = 15_000;
/** Each pass is then seen at least five minutes before it begins. */
const LONGEST_RETRY_MS = LOOK_AHEAD_MS / 2;
/** Another object must fit clearly better to replace the one that was chosen. */
const LOYALTY = 1;
const AFTER_LOS_MS = 20_000;

/** Works out which satellite one pass of a stream is following. */
export class Recogniser {
  chosen: Candidate | null = null;
  private sightings: Sighting[] = [];
  private latest: Sighting | null = null;
  private candidates: Candidate[];
  private search: Generator<undefined, Candidate[]> | null = null;
  private searchAtMs = -Infinity;
  private retryMs = FIRST_RETRY_MS;
  private reviewAtMs = -Infinity;

  /**
   * `followed` is the pass that the stream followed until now. A long last step looks like the start
   * of a new pass, and the dish would unwind while a large catalogue was searched for the same one.
   */
  constructor(
    private readonly context: Context,
    followed: Candidate | null,
  ) {
    this.candidates = followed ? [followed] : [];
  }

  add(direction: Direction): void {
    const { latest } = this;
    if (latest?.direction.azDeg === direction.azDeg && latest.direction.elDeg === direction.elDeg) {
      return;
    }
    this.latest = { direction, utcMs: this.context.clock.utcMs() };
  }

  tick(nowMs: number): void {
    const { latest, context } = this;
    if (latest === null) return;
    const utcMs = context.clock.utcMs();
    const waits = latest.direction.elDeg <= HORIZON_DEG;
    const isNews = latest !== this.sightings.at(-1);
    const isWorthIt = waits || (this.chosen === null && isNews);
    if (this.search === null && nowMs >= this.searchAtMs && isWorthIt) {
      this.search = findCandidates(context.targets.orbiters(), context.site, latest, utcMs);
    }
    const found = this.searchOn();
    if (found) {
      const known = new Set(this.candidates.map(({ targetId }) => targetId));
      this.candidates.push(...found.filter(({ targetId }) => !known.has(targetId)));
      this.search = null;
      this.searchAtMs = nowMs + (waits ? LONGEST_RETRY_MS : this.retryMs);
      this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS);
    } else if (nowMs < this.reviewAtMs) return;
    this.reviewAtMs = nowMs + REVIEW_MS;
    if (isNews) this.note(latest, nowMs);
    this.review(latest, utcMs);
  }

  /** Gives what the search has found, once it has ended. */
  private searchOn(): Candidate[] | null {
    const { search, context } = this;
    if (search === null) return null;
    const untilMs = context.clock.monotonicMs() + SEARCH_A_TICK_MS;
    for (let count = 0; count < OBJECTS_A_TICK && context.clock.monotonicMs() < untilMs; count++) {
      const step = search.next();
      if (step.done) return step.value;
    }
    return null;
  }

  /** Positions that no candidate explains say nothing of the next satellite. */
  private note(latest: Sighting, nowMs: number): void {
    const before = this.sightings.at(-1);
    const setsOff = before !== undefined && before.direction.elDeg <= HORIZON_DEG;
    if (setsOff) this.searchAtMs = Math.min(this.searchAtMs, nowMs + FIRST_RETRY_MS);
    const kept = this.search !== null || this.candidates.length > 0 ? this.sightings : [];
    this.sightings = [...kept.slice(1 - MOST_SIGHTINGS), latest];
  }

  private review(latest: Sighting, utcMs: number): void {
    const { sightings, chosen } = this;
    const scored = this.candidates
      .filter((candidate) => isStillMeant(candidate, latest, utcMs))
      .map((candidate) => {
        const loyalty = candidate === chosen ? LOYALTY : 0;
        return { candidate, score: scoreOf(candidate, sightings) + loyalty };
      })
      .filter(({ score }) => score > -Infinity)
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_CANDIDATES);
    this.candidates = scored.map(({ candidate }) => candidate);
    // One position in the sky is near some path by chance, and may have been typed by hand.
    const isTelling = sightings.length > 1 || latest.direction.elDeg <= HORIZON_DEG;
    this.chosen = isTelling ? (this.candidates[0] ?? null) : null;
  }
}

/** A client that has let a satellite run away is not following it. */
function isStillMeant(candidate: Candidate, { direction }: Sighting, utcMs: number): boolean {
  if (utcMs > candidate.losUtcMs + AFTER_LOS_MS) return false;
  const look = candidate.target.lookAt(Math.max(utcMs, candidate.aosUtcMs ?? utcMs));
  return look !== null && separationDeg(look, direction) <= MOST_LEAD_DEG;
}
