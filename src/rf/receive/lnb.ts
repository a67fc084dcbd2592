import { flagPoint, numberPoint, type ValuesOf } from '../../core/point-specs.js';
import { InputError, type KeyPath } from '../../core/validate.js';
import type { Side } from '../redundancy/changeover-machine.js';
import type { LnbConfig, LnbUnitConfig } from './config.js';
import { type Band, LNB_TYPES } from '../frequency-plan.js';
import { LnbUnit, type LnbSetting } from './lnb-unit.js';
import { RedundantPair, wireSwitch } from '../redundancy/redundant-pair.js';
import type { Antenna, Context } from '../context.js';
import { offLineWords, pairView } from '../redundancy/pair-view.js';
import type { Wiring } from '../../station/wiring/wiring.js';

const POINTS = {
  main: {
    currentMa: numberPoint('Current of the main LNB', 'mA'),
    healthy: flagPoint('The main LNB is healthy'),
  },
  standby: {
    currentMa: numberPoint('Current of the standby LNB', 'mA'),
    healthy: flagPoint('The standby LNB is healthy'),
  },
};

export type LnbPoints = ValuesOf<(typeof POINTS)[Side]>;

/** The LNB of an antenna, or a 1:1 pair. Both are kept on the same band, so a standby is ready. */
export class Lnb {
  readonly bands: readonly Band[];
  readonly pair: RedundantPair | undefined;
  setting: LnbSetting = { high: null, tone: null };
  private readonly units: LnbUnit[] = [];
  private readonly views: (() => void)[] = [];

  constructor(
    private readonly antenna: Antenna,
    private readonly config: LnbConfig,
    private readonly context: Context,
    wiring: Wiring,
  ) {
    const { id } = antenna;
    const { standby, switch: switchConfig } = config;
    if (!standby !== !switchConfig) {
      throw InputError.at(wiring.path, 'a 1:1 pair needs both standby and switch');
    }
    this.bands = config.bands ?? LNB_TYPES[config.type ?? 'universal'];
    if (this.bands.some(({ tone }) => tone) && !config.tone) {
      context.warn(
        `the LNB of ${id} has no tone output, so its band must be selected by other means`,
      );
    }
    this.add('main', config, wiring, []);
    if (!standby || !switchConfig) return;
    this.add('standby', standby, wiring, ['standby']);
    const pair = new RedundantPair({
      clock: context.clock,
      wiring: wireSwitch(switchConfig, wiring),
      automatic: switchConfig.automatic,
      muteLimitMs: switchConfig.timeoutS * 1000,
      moveLimitMs: switchConfig.timeoutS * 1000,
      healthy: (side) => this.units[side === 'main' ? 0 : 1]?.healthy ?? null,
      describe: (side) => ({
        name: `the ${side} LNB`,
        trouble: this.units[side === 'main' ? 0 : 1]?.trouble ?? null,
      }),
      cold: () => true,
      obstacle: () => (antenna.heldBy === 'lock-out' ? `${id} is locked out` : null),
      copySettings: () => Promise.resolve(),
      report: (event, message) => context.journal.event(id, event, `LNB of ${id}: ${message}`),
    });
    this.pair = pair;
    this.views.push(pairView(pair, `antennas.${id}.lnb`, `${id}.lnb-switch-fault`, context));
    antenna.onReset(() => pair.reset());
  }

  tick(): void {
    const nowMs = this.context.clock.monotonicMs();
    for (const unit of this.units) unit.update(this.setting, nowMs);
    this.pair?.update(nowMs);
    for (const view of this.views) view();
  }

  private add(side: Side, wired: LnbUnitConfig, wiring: Wiring, key: KeyPath): void {
    const { id } = this.antenna;
    const { points, alarms } = this.context;
    const output = (name: 'power' | 'select18V' | 'tone'): LnbUnit['wires']['power'] => {
      const ref = wired[name];
      return ref === undefined ? undefined : wiring.output(ref, ...key, name);
    };
    const current = wired.current ? wiring.gauge(wired.current, ...key, 'current') : undefined;
    const wires = {
      power: output('power'),
      select18V: output('select18V'),
      tone: output('tone'),
      current,
    };
    const unit = new LnbUnit(wires, this.config);
    this.units.push(unit);
    if (current === undefined) return;
    const shown = points.defineAll(`antennas.${id}.lnb.${side}`, POINTS[side]);
    const alarm = alarms.define({
      id: `${id}.lnb-${side}`,
      severity: 'major',
      action: `Check the LNB, its cable and its supply. With a standby, then reset ${id}.`,
    });
    this.views.push(() => {
      shown.currentMa.set(current.value);
      shown.healthy.set(unit.healthy);
      alarm.set(offLineWords(this.pair, side) ?? unit.trouble);
    });
  }
}
