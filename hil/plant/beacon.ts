import { type Cancel, type Clock, every } from '../../src/core/clock.js';
import { Listeners } from '../../src/core/listeners.js';
import type { Random } from '../../src/core/random.js';
import { toDb } from '../../src/link/units.js';
import { createFeed, type FeedModel } from './feeds.js';
import type { BeaconModel, BeaconSample } from './models.js';
import type { SkyView } from './sky-view.js';
import type { ReceiverSpec } from './spec.js';

export const RECEIVER_FAULTS = ['frozen', 'nan', 'saturated', 'silent'] as const;
export type ReceiverFault = (typeof RECEIVER_FAULTS)[number];

const SATURATED_DBM = 0;
/** The level at which a receiver with a wrong slope reads true. */
const CALIBRATED_DBM = -80;
const FILTER_STEP_MS = 100;

/** A receiver's front end: it samples the sky, adds its noise, and gives the result out late. */
export class Beacon implements BeaconModel {
  readonly sampleMs: number;
  fault: ReceiverFault | null = null;
  private readonly feed: FeedModel | null;
  private readonly listeners = new Listeners<BeaconSample>();
  private readonly delayed: BeaconSample[] = [];
  private count = 0;
  private current: BeaconSample;
  private cancel: Cancel | undefined;
  private stopFiltering: Cancel | undefined;
  private filteredDbm = NaN;
  private filterInputDbm = NaN;
  private filteredAtMs = 0;
  private jitterRise = 1;

  constructor(
    private readonly clock: Clock,
    private readonly spec: ReceiverSpec,
    feed: string,
    private readonly look: () => SkyView,
    private readonly random: Random,
  ) {
    this.sampleMs = spec.sampleMs;
    this.feed = createFeed(feed, spec, random.fork('feed'), this.measure);
    this.current = this.sample();
  }

  /** Samples at a phase of its own, as it shares no clock with the controller. */
  start(): void {
    if (this.cancel) return;
    // The filter also hears what happens between the samples of a slow receiver.
    if (this.spec.filterS > 0 && this.sampleMs > 2 * FILTER_STEP_MS) {
      this.stopFiltering = every(this.clock, FILTER_STEP_MS, () => this.filter(this.look()));
    }
    const begin = (): void => void (this.cancel = every(this.clock, this.sampleMs, this.beat));
    const timer = this.clock.setTimeout(begin, Math.floor(this.random.next() * this.sampleMs));
    this.cancel = () => this.clock.clearTimeout(timer);
  }

  stop(): void {
    this.cancel?.();
    this.stopFiltering?.();
  }

  latest(): BeaconSample {
    return this.current;
  }

  onSample(listener: (sample: BeaconSample) => void): Cancel {
    return this.listeners.add(listener);
  }

  carrierDbm(): number {
    return toDb(this.look().beaconMw(0, 0, 0));
  }

  private readonly measure = (mw: number): number => this.shown(toDb(mw));

  private shown(trueDbm: number): number {
    const { noiseDb, slopeErrorPct } = this.spec;
    const levelDbm = trueDbm + noiseDb * this.jitterRise * this.random.gaussian();
    return levelDbm + ((levelDbm - CALIBRATED_DBM) * slopeErrorPct) / 100;
  }

  /** The level behind the low-pass filter, whose input runs straight from one look to the next. */
  private filter(view: SkyView): number {
    const inputDbm = toDb(view.totalMw(0, 0, 0));
    if (this.spec.filterS === 0) return inputDbm;
    const nowMs = this.clock.monotonicMs();
    const steps = (nowMs - this.filteredAtMs) / 1000 / this.spec.filterS;
    if (Number.isNaN(this.filteredDbm)) {
      this.filteredDbm = inputDbm;
    } else if (steps > 0) {
      const behindDb = (inputDbm - this.filterInputDbm) / steps;
      const leftDb = this.filteredDbm - this.filterInputDbm + behindDb;
      this.filteredDbm = inputDbm - behindDb + leftDb * Math.exp(-steps);
    }
    this.filterInputDbm = inputDbm;
    this.filteredAtMs = nowMs;
    return this.filteredDbm;
  }

  private sample(): BeaconSample {
    const view = this.look();
    this.jitterRise = view.jitterRise;
    const channels = this.feed?.(view);
    const sample = { count: this.count++, levelDbm: this.shown(this.filter(view)) };
    return channels ? Object.assign(sample, channels) : sample;
  }

  private readonly beat = (): void => {
    const { delayed, sampleMs } = this;
    const { delayMs } = this.spec;
    // Whole periods of the delay are a queue, which spares a timer for each sample.
    if (delayed.push(this.sample()) <= Math.floor(delayMs / sampleMs)) return;
    const due = delayed.shift() as BeaconSample;
    if (delayMs % sampleMs === 0) this.giveOut(due);
    else this.clock.setTimeout(() => this.giveOut(due), delayMs % sampleMs);
  };

  private giveOut(sample: BeaconSample): void {
    if (this.fault === 'silent') return;
    this.current = this.fault === null ? sample : this.spoil(sample);
    this.listeners.emit(this.current);
  }

  private spoil(sample: BeaconSample): BeaconSample {
    const { count } = sample;
    if (this.fault === 'frozen') return { ...this.current, count };
    const spoilt = (name: string): number =>
      this.fault === 'nan' ? NaN : name.endsWith('Dbm') ? SATURATED_DBM : 0;
    const channels = Object.fromEntries(Object.keys(sample).map((name) => [name, spoilt(name)]));
    const saturated = this.fault === 'saturated';
    return { ...channels, levelDbm: spoilt('levelDbm'), count, saturated };
  }
}
