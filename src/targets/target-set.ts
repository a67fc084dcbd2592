import { isDeepStrictEqual } from 'node:util';
import { Listeners } from '../core/listeners.js';
import { forEachInSlices } from '../core/slices.js';
import { InputError, underKey } from '../core/validate.js';
import { checkTargetSpec, createTarget } from '../sky/create-target.js';
import type { GoodEntry } from '../sky/formats/entry.js';
import type { Directory } from '../station/types.js';
import { followIn, type Shelf, StationCatalogue } from './catalogue/station-catalogue.js';
import { UndeclaredTargets } from './catalogue/undeclared.js';
import type { TargetConfig } from './config.js';
import type { Context } from './context.js';
import { targetDirectory } from './directory.js';
import type { StationTarget } from './interface.js';
import { ElementsViews } from './elements-views.js';
import { Follower } from './follower.js';
import { isSmall, Reader } from './reader.js';
import type { Failure } from './reading.js';
import { isUrl, locate } from './location.js';
import { checkTarget, type Feed, isListed, type Member, type Wanted } from './member.js';
import { ElementSource } from './source.js';
import * as uploaded from './uploaded.js'; // deferred

const BUILT_A_TURN = 200;

/** The station's targets, and the sources of orbit data that they share. */
export class TargetSet {
  readonly members = new Map<string, Member>();
  readonly directory: Directory<StationTarget>;
  readonly changes = new Listeners();
  readonly catalogue: StationCatalogue;
  readonly catalogueSources = new Map<string, Feed>();
  readonly undeclared: UndeclaredTargets;
  /** From then on nothing may wait for a large file. */
  running = false;
  private sources = new Map<string, ElementSource>();
  readonly views: ElementsViews;
  private readonly reader: Reader;
  private readonly readEarly = new WeakMap<TargetConfig, GoodEntry | Failure>();
  /** What `readAhead` made of each config, and the member that it would then have replaced. */
  private readonly builtEarly = new WeakMap<
    TargetConfig,
    { before: Member | undefined; member: Member }
  >();

  constructor(private readonly context: Context) {
    this.reader = new Reader(context.clock);
    this.views = new ElementsViews(context);
    this.catalogue = new StationCatalogue(context);
    this.undeclared = new UndeclaredTargets(this, context);
    this.directory = targetDirectory(this);
    this.catalogue.changes.add(() => {
      this.undeclared.forgetMeanings();
      for (const { follower, feed } of [...this.members.values(), ...this.undeclared.all]) {
        if (follower && !feed) followIn(this.catalogue, follower);
      }
    });
  }

  /** Reads it at once. Targets that name the same file or URL share its source. */
  addCatalogueSource(shelf: Shelf, given: string): void {
    const path = ['catalogue', shelf.id];
    const location = underKey(path, () => locate(given, this.context.baseDir));
    if (this.sources.has(location)) throw InputError.at(path, 'this is listed twice; remove one');
    const source = new ElementSource(location, this.context, this.reader);
    source.shelf = shelf;
    this.sources.set(location, source);
    this.catalogueSources.set(shelf.id, { location, source });
    source.prime([], false);
  }

  /** The slow part of `prepare`, which may not hold up a running station: large files, and thousands of targets. */
  async readAhead(wanted: readonly Wanted[]): Promise<void> {
    const files = new Map<string, TargetConfig[]>();
    await forEachInSlices(wanted, ({ id, config }) => {
      const { elements } = config;
      if (elements === undefined || isUrl(elements)) return;
      if (isDeepStrictEqual(this.members.get(id)?.config, config)) return;
      const configs = files.get(elements) ?? [];
      configs.push(config);
      files.set(elements, configs);
    });
    for (const [elements, configs] of files) {
      const path = locate(elements, this.context.baseDir);
      if (isSmall(path)) continue;
      const reading = await this.reader.read({
        path,
        label: path,
        sats: configs.map((c) => c.sat),
      });
      configs.forEach((config, index) => {
        const pick = 'problem' in reading ? reading : reading.picks[index];
        if (pick) this.readEarly.set(config, pick);
      });
    }
    const sources = new Map(this.sources);
    await forEachInSlices(
      wanted,
      (each) => {
        try {
          const before = this.members.get(each.id);
          this.builtEarly.set(each.config, { before, member: this.build(each, sources) });
        } catch {
          // `prepare` meets the same mistake, and reports it.
        }
      },
      BUILT_A_TURN,
    );
  }

  /** Throws for a mistake, and changes nothing until the function that it returns is called. */
  prepare(wanted: readonly Wanted[]): () => void {
    const sources = new Map(this.sources);
    const next = wanted.map(
      (each) =>
        this.takeEarly(each, sources) ??
        underKey(['targets', each.id], () => this.build(each, sources)),
    );
    const fresh = next.filter((member) => member !== this.members.get(member.id));
    for (const source of sources.values()) {
      const own = fresh.filter(({ feed }) => feed?.source === source);
      if (own.length === 0) continue;
      const failed = source.prime(
        own.flatMap(({ feed }) => feed?.to ?? []),
        this.running,
      );
      // What an operator once added must not keep the station from starting.
      const problems = own
        .filter(({ added, feed }) => !added && feed && failed.includes(feed.to))
        .map(({ id, feed }) => ({
          path: ['targets', id, 'elements'],
          message: feed?.to.problem ?? '',
        }));
      if (problems.length > 0) throw new InputError(problems);
    }
    return () => this.replace(next);
  }

  /** Each source once, with the first target that names it. */
  feeds(): { from: string; config: TargetConfig; source: ElementSource }[] {
    const seen = new Set<ElementSource>();
    return [...this.members.values()].flatMap(({ id, config, feed }) => {
      if (!feed || seen.has(feed.source)) return [];
      seen.add(feed.source);
      return { from: id, config, source: feed.source };
    });
  }

  poll(): void {
    for (const source of this.sources.values()) void source.poll();
  }

  close(): void {
    this.reader.close();
  }

  /** What `readAhead` built, unless a command has changed the targets since. */
  private takeEarly(
    { id, config, added }: Wanted,
    sources: Map<string, ElementSource>,
  ): Member | undefined {
    const { before, member } = this.builtEarly.get(config) ?? {};
    if (member?.id !== id || member.added !== added || before !== this.members.get(id))
      return undefined;
    if (!member.feed) return member;
    const { location, source } = member.feed;
    if (!sources.has(location)) sources.set(location, source);
    return sources.get(location) === source ? member : undefined;
  }

  private build(
    { id, config, added, orbit, entry }: Wanted,
    sources: Map<string, ElementSource>,
  ): Member {
    const { site, baseDir } = this.context;
    const before = this.members.get(id);
    const isSame = before?.added === added && before.orbit === orbit;
    if (isSame && isDeepStrictEqual(before.config, config)) return before;
    if (orbit !== undefined) {
      return { id, config, added, orbit, target: uploaded.uploadedTarget(id, config, orbit, site) };
    }
    const { elements } = config;
    if (isListed(config) && (added || this.catalogue.shelves.size > 0)) {
      checkTarget(config);
      const follower = new Follower(id, config, site);
      followIn(this.catalogue, follower);
      return { id, config, added, target: follower, follower };
    }
    if (elements === undefined) {
      return { id, config, added, target: createTarget(id, config, site, baseDir) };
    }
    checkTargetSpec(config);
    const location = underKey(['elements'], () => locate(elements, baseDir));
    const source = sources.get(location) ?? new ElementSource(location, this.context, this.reader);
    sources.set(location, source);
    const target = new Follower(id, config, site);
    const sameObject = before?.feed?.source === source && before.config.sat === config.sat;
    target.restore(sameObject ? before.feed.to.entry : entry);
    const pick = this.readEarly.get(config);
    if (pick) target.take(pick);
    if (target.problem && !target.entry) throw InputError.at(['elements'], target.problem);
    return { id, config, added, target, follower: target, feed: { location, source, to: target } };
  }

  private replace(next: readonly Member[]): void {
    const staying = new Set(next);
    for (const member of this.members.values()) {
      if (staying.has(member)) continue;
      member.feed?.source.followers.delete(member.feed.to);
      if (member.follower) this.views.want(member.id, undefined);
    }
    this.members.clear();
    this.sources = new Map([...this.catalogueSources.values()].map((f) => [f.location, f.source]));
    for (const member of next) {
      const { id, feed, follower } = member;
      this.members.set(id, member);
      if (follower) this.views.want(id, follower);
      if (!feed) continue;
      this.sources.set(feed.location, feed.source);
      feed.source.followers.add(feed.to);
    }
    this.views.work(this.running);
    this.undeclared.forgetMeanings();
    this.changes.emit();
  }
}
