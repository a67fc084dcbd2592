import type { Clock } from '../../../core/clock.js';
import type { Device } from '../../../equipment/device.js';
import { Attenuator } from './attenuator.js';
import type { ChainParts } from '../chain-parts.js';
import type { Exciter } from '../exciter.js';
import type { LastSettings } from '../last-settings.js';
import { PeakGains } from './peak-gains.js';

/** A power meter lags a change of a setting by about this. */
const METER_LAG_MS = 300;
/** A unit that has never been measured is taken to have this much more gain than the unit before. */
const SPARE_DOUBT_DB = 6;
/** A whole phase-combined pair, over one of its amplifiers. */
const PAIR_DB = 10 * Math.log10(2);

interface Measurement {
  readonly path: string;
  readonly gainDb: number;
  readonly offsetDb: number;
  readonly atMs: number;
}

/** What a chain puts out for its settings: by its configured gain, or by what its meter has shown. */
export class LineGain {
  /** Of every unit that may be in the path. */
  readonly attenuators: ReadonlyMap<Device, Attenuator>;
  private readonly learntDb = new Map<string, number>();
  private readonly peaks = new PeakGains();
  /** The latest of the present carrier. An older one may be of another drive. */
  private measured: Measurement | null = null;
  private shareDb = 0;
  private shareChangedAtMs = -Infinity;

  constructor(
    private readonly chain: ChainParts,
    private readonly settings: LastSettings,
    private readonly clock: Clock,
    exciter: Exciter,
  ) {
    const { lineup } = chain;
    const amplifiers = lineup.units.map(({ device }) => device);
    const all = [...amplifiers, ...lineup.converters, ...lineup.modems];
    const fitted = all.flatMap((device) => Attenuator.of(device) ?? []);
    this.attenuators = new Map(fitted.map((attenuator) => [attenuator.device, attenuator]));
    for (const device of all) {
      // A unit that has been silent may have been exchanged for another.
      device.onStatus(() => {
        if (!device.online) this.peaks.forget(device);
      });
    }
    for (const unit of lineup.units) {
      unit.device.onReading(({ forwardPowerDbm }, atMs) => {
        const tells = unit === lineup.serving && unit.fullPowerDbm !== null && !unit.outputGone;
        if (forwardPowerDbm != null && tells && !exciter.awaited)
          this.measure(forwardPowerDbm, atMs);
      });
    }
  }

  /** Those that the carrier passes now, from the amplifier back. */
  get inPath(): Attenuator[] {
    const { serving, converter, modem } = this.chain.lineup;
    const devices = [serving?.device, converter, modem];
    return devices
      .map((device) => device && this.attenuators.get(device))
      .filter((attenuator) => attenuator !== undefined);
  }

  get hasMeter(): boolean {
    return this.chain.lineup.units.every(({ device }) => 'forwardPowerDbm' in device.points);
  }

  get knowable(): boolean {
    return this.hasMeter || this.chain.config.gainDb !== undefined;
  }

  /** The best that is known of the present path, however old. */
  get likelyDb(): number | null {
    return this.learntDb.get(this.path) ?? this.configuredDb ?? null;
  }

  /** By the meter, for the present carrier and path. */
  get measuredDb(): number | null {
    return this.measured?.path === this.path ? this.measured.gainDb : null;
  }

  /** A gain that the present carrier does not exceed, or `null` if there is no telling. */
  get safeDb(): number | null {
    const { measured, measuredDb, configuredDb: gainDb, path } = this;
    if (measuredDb !== null) return measuredDb;
    if (gainDb !== undefined) return Math.max(gainDb, this.learntDb.get(path) ?? gainDb);
    if (measured === null) return null;
    const doubtedDb = measured.gainDb - measured.offsetDb + this.offsetDb + SPARE_DOUBT_DB;
    const peakDb = this.peaks.of(path);
    if (peakDb === undefined) return doubtedDb;
    // An old peak may be of a drive that has since been lowered.
    return Math.max(Math.min(peakDb, doubtedDb), this.learntDb.get(path) ?? peakDb);
  }

  /** The meter has been read since these last changed. */
  isMeasuredSince(attenuators: readonly Attenuator[]): boolean {
    const { measured } = this;
    return measured?.path === this.path && measured.atMs > this.changedAtMs(attenuators);
  }

  /** The power into the feed line at this gain, with one setting changed; `null` if not known. */
  outputDbm(gainDb: number | null, changed?: Attenuator, toDb?: number): number | null {
    const inputDbm = this.inputDbm((attenuator, readDb) => {
      if (attenuator === changed && toDb !== undefined) return toDb;
      return Math.min(readDb, attenuator.underWayDb(this.clock.monotonicMs()));
    });
    return gainDb === null || inputDbm === null ? null : inputDbm + gainDb;
  }

  /** The carrier has ended, and the next may have another drive. */
  doubt(): void {
    this.measured = null;
  }

  forget(): void {
    if (this.measured !== null) return;
    this.learntDb.clear();
    this.peaks.clear();
  }

  /** What the spares on line are said to have over their units, and what half a pair lacks. */
  private get offsetDb(): number {
    const { covers, amplifier } = this.chain.lineup;
    const pairDb = (amplifier.pair?.gainDb ?? PAIR_DB) - PAIR_DB;
    const spares = covers.filter(({ slot }) => slot.serving === 'standby');
    return spares.reduce((sum, { slot }) => sum + slot.config.gainOffsetDb, pairDb);
  }

  private get configuredDb(): number | undefined {
    const { gainDb } = this.chain.config;
    return gainDb === undefined ? undefined : gainDb + this.offsetDb;
  }

  private get path(): string {
    const { serving, converter, modem, amplifier } = this.chain.lineup;
    return `${modem?.id} ${converter?.id} ${serving?.id} ${amplifier.pair?.gainDb}`;
  }

  private changedAtMs(attenuators: readonly Attenuator[]): number {
    return Math.max(
      ...attenuators.map(({ device, point }) => this.settings.changedAtMs(device, point)),
    );
  }

  /** The drive, less every attenuation. */
  private inputDbm(valueOf: (attenuator: Attenuator, readDb: number) => number): number | null {
    let levelDbm = this.chain.config.driveDbm ?? 0;
    for (const attenuator of this.inPath) {
      const read = this.settings.valueOf(attenuator.device, attenuator.point);
      if (read === null) return null;
      levelDbm -= valueOf(attenuator, attenuator.convert(read));
    }
    return levelDbm;
  }

  private measure(meterDbm: number, atMs: number): void {
    const { pathGainDb, changing, serving, converter, modem } = this.chain.lineup;
    const { inPath, path } = this;
    if (pathGainDb !== this.shareDb) this.shareChangedAtMs = atMs;
    this.shareDb = pathGainDb;
    const steadyMs = atMs - Math.max(this.changedAtMs(inPath), this.shareChangedAtMs);
    const inputDbm = this.inputDbm((_, readDb) => readDb);
    if (inputDbm === null || changing || steadyMs < METER_LAG_MS) return;
    if (inPath.some(({ writing }) => writing)) return;
    const gainDb = meterDbm + pathGainDb - inputDbm;
    this.peaks.record(path, [serving?.device, converter, modem], gainDb, this.measured !== null);
    this.measured = { path, gainDb, offsetDb: this.offsetDb, atMs };
    this.learntDb.set(path, gainDb);
  }
}
