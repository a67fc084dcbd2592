import { existsSync, type Stats, statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { clamp } from '../core/angles.js';
import { BoresightError, messageOf } from '../core/errors.js';
import { MINUTE_MS } from '../sky/time.js';
import type { Shelf } from './catalogue/station-catalogue.js';
import type { Context } from './context.js';
import type { Follower } from './follower.js';
import { copyStem, labelOfUrl, REFRESH_MS } from './location.js';
import { isSmall, type Reader, readNow } from './reader.js';
import type { Failure, Reading, Request, Sat } from './reading.js';
import { SourceNotes } from './source-notes.js';

/** For a server that was never reached, as when the network comes up after the daemon. */
const RETRY_MS = 5 * MINUTE_MS;

const fingerprintOf = (file: Stats | undefined): string =>
  `${file?.ino} ${file?.size} ${file?.ctimeMs}`;

/** One file or URL of orbit data, read once for all the targets that follow it. */
export class ElementSource {
  readonly followers = new Set<Follower>();
  /** Where all its objects go, if it is a source of the catalogue. */
  shelf: Shelf | undefined;
  readonly label: string;
  private readonly url: string | undefined;
  /** The file itself, or the copy of a download. */
  private readonly path: string;
  private readonly notes: SourceNotes;
  private loadedFingerprint: string | undefined;
  private seenFingerprint: string | undefined;
  private downloadDueMs: number;
  private downloadProblem: string | null = null;
  private busy = false;

  constructor(
    location: string,
    private readonly context: Context,
    private readonly reader: Reader,
  ) {
    const { dataDir, clock } = context;
    const stem = dataDir === null ? null : copyStem(dataDir, location);
    this.url = /^https?:\/\//.test(location) ? location : undefined;
    this.label = this.url ? labelOfUrl(this.url) : location;
    this.path = this.url ? (stem ?? '') && `${stem}.txt` : location;
    this.notes = new SourceNotes(stem && `${stem}.json`);
    const sinceMs = clock.utcMs() - (this.notes.requestedUtcMs ?? -Infinity);
    this.downloadDueMs = clock.monotonicMs() + clamp(REFRESH_MS - sinceMs, 0, REFRESH_MS);
  }

  /**
   * Gives new followers their elements at once, and returns those for which the config is to
   * blame. With `hurry`, a large file is left to the next poll.
   */
  prime(followers: readonly Follower[], hurry: boolean): Follower[] {
    for (const follower of followers) {
      if (!follower.entry) follower.restore(this.notes.lastGood(follower.sat));
    }
    this.loadedFingerprint = undefined;
    if (this.awaitsDownload() || (hurry && !isSmall(this.path))) return [];
    if (!hurry && existsSync(this.path))
      this.loadedFingerprint = fingerprintOf(statSync(this.path));
    const reading = readNow(this.request(followers.map(({ sat }) => sat)));
    this.deliver(followers, reading);
    if (!hurry && 'remarks' in reading && reading.remarks) this.context.warn(reading.remarks);
    return this.url ? [] : followers.filter(({ entry }) => entry === undefined);
  }

  async ask(sats: readonly Sat[], search?: string): Promise<Reading | Failure> {
    if (!this.awaitsDownload())
      return this.reader.ask({ ...this.request(sats), search, indexAs: undefined });
    return { code: 'refused', problem: `${this.label} has not been downloaded yet` };
  }

  /** Reads the file again if it has changed, and downloads when that is due. Never rejects. */
  async poll(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    try {
      if (this.downloadIsDue()) await this.download();
      if (this.awaitsDownload()) this.tellWhyNotDownloaded();
      else await this.reloadIfChanged();
      this.tellRefusal();
      this.notes.keep([...this.followers]);
      // The store has its own alarm for a full disk.
      await this.notes.save().catch(() => undefined);
    } finally {
      this.busy = false;
    }
  }

  /** Ends the stop that a server's refusal began. The next poll downloads. */
  resume(): void {
    if (this.notes.refusal === undefined) {
      throw new BoresightError(
        'refused',
        `${this.label} is not stopped, and is read when it is due`,
      );
    }
    this.notes.refusal = undefined;
    this.downloadDueMs = 0;
  }

  /** CelesTrak's policy, kept for every server: stop at any answer but 200, and tell a person. */
  private downloadIsDue(): boolean {
    if (this.url === undefined || this.notes.refusal !== undefined) return false;
    return this.context.clock.monotonicMs() >= this.downloadDueMs;
  }

  private tellRefusal(): void {
    const { refusal } = this.notes;
    if (refusal === undefined) return;
    this.tell(`${refusal}, so it is no longer asked; find the cause, then send resume-elements`);
  }

  private tell(problem: string): void {
    for (const follower of this.followers) follower.problem = problem;
    if (this.shelf) this.shelf.problem = problem;
  }

  private awaitsDownload(): boolean {
    return this.url !== undefined && !existsSync(this.path);
  }

  private tellWhyNotDownloaded(): void {
    this.tell(this.downloadProblem ?? `${this.label}: the last download failed`);
  }

  private request(sats: readonly Sat[]): Request {
    return { path: this.path, label: this.label, sats, indexAs: this.shelf?.id };
  }

  private async fingerprint(): Promise<string> {
    return fingerprintOf(await stat(this.path).catch(() => undefined));
  }

  private async reloadIfChanged(): Promise<void> {
    const fingerprint = await this.fingerprint();
    // A program may still be writing: wait until the file has looked the same twice.
    const settled = fingerprint === this.seenFingerprint || this.loadedFingerprint === undefined;
    this.seenFingerprint = fingerprint;
    if (fingerprint === this.loadedFingerprint || !settled) return;
    this.loadedFingerprint = fingerprint;
    await this.load();
  }

  private async download(): Promise<void> {
    const { clock } = this.context;
    const before = this.notes.requestedUtcMs;
    // Noted first, so that a daemon that keeps restarting does not keep asking.
    this.notes.requestedUtcMs = clock.utcMs();
    const failure = await this.notes.save().then(
      () => this.load(this.url),
      (error): Failure => ({ code: 'offline', problem: `${this.label}: ${messageOf(error)}` }),
    );
    const unreached = failure?.code === 'offline';
    this.notes.requestedUtcMs = unreached ? before : clock.utcMs();
    this.downloadDueMs = clock.monotonicMs() + (unreached ? RETRY_MS : REFRESH_MS);
    this.downloadProblem = failure?.problem ?? null;
    if (failure?.code === 'rejected') this.notes.refusal = failure.problem;
    if (failure) this.deliver([...this.followers], failure);
    else if (this.loadedFingerprint !== undefined)
      this.loadedFingerprint = await this.fingerprint();
  }

  private async load(url?: string): Promise<Failure | undefined> {
    const followers = [...this.followers];
    const reading = await this.reader.read({ ...this.request(followers.map((f) => f.sat)), url });
    this.deliver(followers, reading);
    if ('problem' in reading) return reading;
    const message = `Read ${this.label}${reading.remarks ? `. ${reading.remarks}` : ''}`;
    this.context.journal.event('station', 'elements-read', message);
    return undefined;
  }

  private deliver(followers: readonly Follower[], reading: Reading | Failure): void {
    const forShelf = 'problem' in reading ? reading : reading.index;
    if (forShelf) this.shelf?.take(forShelf);
    followers.forEach((follower, index) => {
      const pick = 'problem' in reading ? reading : reading.picks[index];
      if (pick) follower.take(pick);
    });
  }
}
