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
    const begin = (): void => void (this.cancel = every(this.clock, this.sampleMs, this.beat));
    const timer = this.clock.setTimeout(begin, Math.floor(this.random.next() * this.sampleMs));
    this.cancel = () => this.clock.clearTimeout(timer);
  }

  stop(): void {
    this.cancel?.();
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

  private readonly measure = (mw: number): number =>
    toDb(mw) + this.spec.noiseDb * this.random.gaussian();

  private sample(): BeaconSample {
    const view = this.look();
    const channels = this.feed?.(view);
    const sample = { count: this.count++, levelDbm: this.measure(view.totalMw(0, 0, 0)) };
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
