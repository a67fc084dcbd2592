import { z } from 'zod';
import { checkSetting } from '../../../drivers/setting.js';
import { InputError, underKey } from '../../core/validate.js';
import type { ValuesOf } from '../../core/point-specs.js';
import type { PointSpec } from '../../core/values.js';
import type { PowerControlConfig } from './config.js';
import { FadeEstimator, fadeRatio } from './fade.js';
import { PowerControl, powerLimitDbm } from './power-control.js';
import type { WritablePoint } from '../../station/points.js';
import type { Alarm } from '../../station/types.js';
import type { Context } from '../context.js';
import type { StationTarget } from '../../targets/interface.js';
import type { ChainParts } from './chain-parts.js';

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
  private on: boolean;
  private clearSkyDb: number;
  private beacon: StationTarget['config']['beacon'];
  private readonly estimator = new FadeEstimator();
  private readonly control: PowerControl;
  private readonly shown: Record<keyof typeof POINTS, WritablePoint>;
  private readonly limitAlarm: Alarm;

  constructor(
    private readonly chain: ChainParts,
    private readonly config: PowerControlConfig,
    private readonly context: Context,
  ) {
    const { id, antenna, lineup } = chain;
    if (!antenna.receiver) throw InputError.at([], `needs a beacon receiver on ${antenna.id}`);
    for (const { device } of lineup.units) {
      if (!device.points.attenuationDb?.settable)
        throw InputError.at([], `${device.id} has no attenuator`);
      if (!device.points.forwardPowerDbm && powerLimitDbm(config, 0) !== Infinity) {
        throw InputError.at(
          [],
          `${device.id} does not measure its power, so only maxBoostDb can limit it`,
        );
      }
      context.reservePoint(device.id, 'attenuationDb', `use power-control on chain ${id}`);
    }
    const configuredDb = config.clearSkyAttenuationDb;
    underKey(['clearSkyAttenuationDb'], () => this.checkAttenuation(configuredDb));
    const stored = storedSchema.safeParse(context.store.read(this.storeKey)).data;
    this.on = stored?.on ?? true;
    this.clearSkyDb = stored?.configuredDb === configuredDb ? stored.clearSkyDb : configuredDb;
    this.control = new PowerControl(config);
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
    const device = this.chain.lineup.serving?.device;
    const attenuationDb = device?.values.attenuationDb ?? Infinity;
    if (attenuationDb < this.clearSkyDb) await device?.set('attenuationDb', this.clearSkyDb);
  }

  tick(uplinkMHz: number | null, pathGainDb: number | null): void {
    const { config, control, shown, beacon } = this;
    const { lineup, carrier } = this.chain;
    const { serving } = lineup;
    const nowMs = this.context.clock.monotonicMs();
    const fadeDb = this.estimator.fadeDb(nowMs);
    const ratio =
      config.fadeRatio ?? (uplinkMHz && beacon ? fadeRatio(uplinkMHz, beacon.frequencyMHz) : 1);
    const limitDbm = powerLimitDbm(config, pathGainDb);
    const acts = this.on && fadeDb !== null;
    if (serving && !lineup.changing && !carrier.undecided) {
      control.update(serving, this.clearSkyDb, acts ? fadeDb * ratio : null, limitDbm, nowMs);
    }
    const limited = acts && control.limited && lineup.transmitting === true;
    const attenuationDb = serving?.device.values.attenuationDb;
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
    for (const { device } of this.chain.lineup.units) {
      checkSetting(device.id, device.points, 'attenuationDb', valueDb);
    }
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
