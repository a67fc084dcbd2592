import { z } from 'zod';
import { InputError, underKey } from '../../../core/validate.js';
import type { ValuesOf } from '../../../core/point-specs.js';
import type { PointSpec } from '../../../core/values.js';
import type { PowerControlConfig } from '../config.js';
import { FadeEstimator, fadeRatio } from './fade.js';
import type { Attenuator } from './attenuator.js';
import type { LineGain } from './line-gain.js';
import { powerLimitDbm } from './power-control.js';
import type { WritablePoint } from '../../../station/points.js';
import type { Alarm } from '../../../station/types.js';
import type { Context } from '../../context.js';
import type { StationTarget } from '../../../targets/interface.js';
import type { ChainParts } from '../chain-parts.js';

const POINTS = {
  state: {
    label: 'Power control',
    type: 'text',
    choices: ['off', 'no-beacon', 'no-reference', 'active', 'limited'],
  },
  fadeDb: { label: 'Beacon fade', type: 'number', unit: 'dB' },
  boostDb: { label: 'Power added', type: 'number', unit: 'dB' },
  clearSkyAttenuationDb: { label: 'Clear-sky attenuation', type: 'number', unit: 'dB' },
} satisfies Record<string, PointSpec>;

export type PowerControlPoints = ValuesOf<typeof POINTS>;

const storedSchema = z.object({
  version: z.literal(1),
  on: z.boolean(),
  clearSkyDb: z.number(),
  /** An edit of the config outranks an older command. */
  configuredDb: z.number(),
});

/** Uplink power control of one chain: from the antenna's beacon to the amplifier's attenuator. */
export class FadeCompensation {
  clearSkyDb: number;
  /** The power that the fade asks for. The chain's level adds it, as far as the limits allow. */
  boostDb = 0;
  private on: boolean;
  private limitDbm: number | null = null;
  private beacon: StationTarget['config']['beacon'];
  private readonly estimator = new FadeEstimator();
  /** Of every unit that may come to set the level. */
  private readonly attenuators: readonly Attenuator[];
  private readonly shown: Record<keyof typeof POINTS, WritablePoint>;
  private readonly limitAlarm: Alarm;

  constructor(
    private readonly chain: ChainParts,
    private readonly config: PowerControlConfig,
    private readonly gain: LineGain,
    private readonly attenuator: () => Attenuator | undefined,
    private readonly context: Context,
  ) {
    const { id, antenna, lineup } = chain;
    if (!antenna.receiver) throw InputError.at([], `needs a beacon receiver on ${antenna.id}`);
    if (antenna.mount.geometry.arc) {
      const message = `${antenna.id} cannot peak across its arc, and would take that loss for rain`;
      throw InputError.at([], message);
    }
    this.attenuators = lineup.units.map(({ device }) => {
      const fitted = gain.attenuators.get(device);
      if (!fitted?.settable) throw InputError.at([], `${device.id} has no attenuator`);
      context.reservePoint(device.id, fitted.point, `use power-control on chain ${id}`);
      return fitted;
    });
    for (const { device } of lineup.units) {
      if (!device.points.forwardPowerDbm && powerLimitDbm(config, 0) !== Infinity) {
        throw InputError.at(
          [],
          `${device.id} does not measure its power, so only maxBoostDb can limit it`,
        );
      }
    }
    const configuredDb = config.clearSkyAttenuationDb;
    underKey(['clearSkyAttenuationDb'], () => this.checkAttenuation(configuredDb));
    const stored = storedSchema.safeParse(context.store.read(this.storeKey)).data;
    this.on = stored?.on ?? true;
    this.clearSkyDb = stored?.configuredDb === configuredDb ? stored.clearSkyDb : configuredDb;
    this.shown = context.points.defineAll(`chains.${id}.powerControl`, POINTS);
    this.limitAlarm = context.alarms.define({
      id: `${id}.power-limit`,
      severity: 'warning',
      action: 'The fade is deeper than can be made up for; expect less signal at the satellite.',
      delayMs: 5000,
      clearDelayMs: 10_000,
    });
    if (
      !Object.values(context.config.targets).some(({ beacon }) => beacon?.clearSkyDbm !== undefined)
    ) {
      context.warn(
        `power control of chain ${id} will do nothing: no target has beacon.clearSkyDbm`,
      );
    }
    antenna.onOrder((order) => {
      // The level of a satellite that passes over changes with its range.
      const steady = order.kind === 'track' && order.target.motion !== 'orbit';
      this.beacon = steady ? context.targets.get(order.targetId).config.beacon : undefined;
      this.estimator.forget();
    });
    antenna.receiver.onReading(({ levelDbm }) => this.sample(levelDbm));
  }

  async set(on = this.on, clearSkyDb = this.clearSkyDb): Promise<void> {
    this.checkAttenuation(clearSkyDb);
    this.on = on;
    this.clearSkyDb = clearSkyDb;
    this.estimator.forget();
    const configuredDb = this.config.clearSkyAttenuationDb;
    await this.context.store.write(this.storeKey, { version: 1, on, clearSkyDb, configuredDb });
  }

  /** Nothing would take a boost back once the rain has passed, so none is left behind. */
  async release(): Promise<void> {
    const attenuator = this.attenuator();
    this.boostDb = 0;
    if ((attenuator?.valueDb ?? Infinity) < this.clearSkyDb) await attenuator?.set(this.clearSkyDb);
  }

  /** The least attenuation within its own limits. Nothing is added to a power that is not measured. */
  floorDb(attenuator: Attenuator): number {
    const { limitDbm } = this;
    if (limitDbm === Infinity) return -Infinity;
    const { serving, pathGainDb } = this.chain.lineup;
    const measuredDb = serving?.fullPowerDbm == null ? null : this.gain.measuredDb;
    const fullDbm = this.gain.outputDbm(measuredDb, attenuator, 0);
    return fullDbm === null || limitDbm === null
      ? this.clearSkyDb
      : fullDbm - pathGainDb - limitDbm;
  }

  /** `antennaGainDb` is from the feed line to the EIRP, and `leastDb` what every limit allows. */
  tick(uplinkMHz: number | null, antennaGainDb: number | null, leastDb: number): void {
    const { config, shown, beacon } = this;
    const { lineup } = this.chain;
    const attenuator = this.attenuator();
    const fadeDb = this.estimator.fadeDb(this.context.clock.monotonicMs());
    const ratio =
      config.fadeRatio ?? (uplinkMHz && beacon ? fadeRatio(uplinkMHz, beacon.frequencyMHz) : 1);
    const acts = this.on && fadeDb !== null;
    const neededDb = acts ? Math.max(0, fadeDb * ratio) : 0;
    this.limitDbm = powerLimitDbm(config, antennaGainDb && antennaGainDb + lineup.pathGainDb);
    this.boostDb = Math.min(neededDb, config.maxBoostDb);
    const possibleDb = Math.min(config.maxBoostDb, this.clearSkyDb - leastDb);
    const short = neededDb > possibleDb + (attenuator?.stepDb ?? 0);
    const limited = acts && short && lineup.transmitting === true;
    const attenuationDb = attenuator?.valueDb;
    if (acts) shown.state.set(limited ? 'limited' : 'active');
    else shown.state.set(this.on ? this.whyIdle() : 'off');
    shown.fadeDb.set(fadeDb && Math.round(fadeDb * 10) / 10);
    shown.boostDb.set(
      attenuationDb == null ? null : Math.round((this.clearSkyDb - attenuationDb) * 100) / 100,
    );
    shown.clearSkyAttenuationDb.set(this.clearSkyDb);
    this.limitAlarm.set(limited ? 'power control has reached its limit' : null);
  }

  private whyIdle(): string {
    const confirmed = this.chain.antenna.basis === 'beacon';
    return confirmed && this.beacon?.clearSkyDbm === undefined ? 'no-reference' : 'no-beacon';
  }

  private get storeKey(): string {
    return `power-control.${this.chain.id}`;
  }

  private checkAttenuation(valueDb: number): void {
    for (const attenuator of this.attenuators) attenuator.check(valueDb);
  }

  private sample(levelDbm: number | null | undefined): void {
    const { antenna } = this.chain;
    const clearSkyDbm = this.beacon?.clearSkyDbm;
    if (levelDbm == null || clearSkyDbm === undefined) return;
    const errorDeg = antenna.pointingErrorDeg();
    // Unless the beacon is being tracked, a low level may as well be mispointing as rain.
    if (antenna.basis !== 'beacon' || errorDeg === null) return;
    const nowMs = this.context.clock.monotonicMs();
    this.estimator.add(levelDbm, clearSkyDbm, errorDeg / antenna.beamwidthDeg, nowMs);
  }
}
