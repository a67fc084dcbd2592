import { type Cancel, type Clock, every } from '../../../src/core/clock.js';
import { gainDbi } from '../../../src/link/antenna.js';
import type { PlantAntenna } from '../antenna.js';
import { Signals } from '../signals.js';
import { type ChainWires, PlantChain } from './chain.js';
import { type LnbWires, wireLnb } from './lnb.js';
import { UplinkScore, type UplinkTerms } from './uplink-score.js';
import { Wire } from './wire.js';

interface ChainKeys extends ChainWires {
  readonly antenna: string;
  readonly buc?: { readonly loMHz: number; readonly toMHz: number };
  readonly frequencyMHz?: number;
  readonly antennaGainDbi?: number;
  readonly feedLossDb: number;
  readonly externalInterlocks: Readonly<Record<string, string>>;
  readonly powerControl?: {
    readonly clearSkyAttenuationDb: number;
    readonly maxBoostDb: number;
    readonly saturatedPowerDbm?: number;
    readonly minBackOffDb: number;
    readonly maxEirpDbw?: number;
  };
}

interface AntennaKeys {
  readonly diameterM?: number;
  readonly frequencyMHz?: number;
  readonly lnb?: LnbWires;
}

export interface RfPlantSetup {
  readonly clock: Clock;
  /** The station's config, which says what is wired to what. */
  readonly config: {
    readonly chains: Readonly<Record<string, ChainKeys>>;
    readonly antennas: Readonly<Record<string, AntennaKeys>>;
    readonly site: Partial<Record<(typeof SITE_CONTACTS)[number], string>>;
  };
  /** `undefined` for a real device. */
  readonly signals: (deviceId: string) => Signals | undefined;
  readonly antenna: (id: string) => PlantAntenna;
}

export interface RfPlant {
  readonly chains: ReadonlyMap<string, PlantChain>;
  metrics(): Record<string, number | null>;
  stop(): void;
}

const SITE_CONTACTS = ['emergencyStop', 'doorOpen', 'mainsFailed', 'backupFailed'] as const;

function uplinkMHzOf(keys: ChainKeys, signalsOf: (id: string) => Signals): number | undefined {
  if (keys.converter === undefined) return keys.frequencyMHz;
  const outputMHz = Number(signalsOf(keys.converter).get('frequencyMHz'));
  const { loMHz = 0, toMHz = 0 } = keys.buc ?? {};
  return loMHz > toMHz ? loMHz - outputMHz : loMHz + outputMHz;
}

function termsOf(
  keys: ChainKeys,
  antenna: AntennaKeys,
  uplinkMHz: number | undefined,
): UplinkTerms | undefined {
  if (keys.powerControl === undefined) return undefined;
  const { saturatedPowerDbm = Infinity, minBackOffDb, maxEirpDbw = Infinity } = keys.powerControl;
  const { diameterM = 1, frequencyMHz: beaconMHz = uplinkMHz ?? 1 } = antenna;
  const gainDb =
    (keys.antennaGainDbi ?? gainDbi(diameterM, uplinkMHz ?? beaconMHz)) - keys.feedLossDb;
  const limitDbm = Math.min(saturatedPowerDbm - minBackOffDb, maxEirpDbw + 30 - gainDb);
  return { ...keys.powerControl, limitDbm, beaconMHz, uplinkMHz: uplinkMHz ?? beaconMHz };
}

/** Wires the emulated RF equipment together, and keeps the truth about what radiates. */
export function createRfPlant({ clock, config, signals, antenna }: RfPlantSetup): RfPlant {
  const signalsOf = (id: string): Signals => signals(id) ?? new Signals();
  const chains = new Map<string, PlantChain>();
  const score = new UplinkScore();
  const cancels: Cancel[] = [];
  // A normally closed contact starts closed.
  const contacts = Object.values(config.chains).flatMap((keys) =>
    Object.values(keys.externalInterlocks),
  );
  for (const ref of [...contacts, ...SITE_CONTACTS.map((key) => config.site[key])]) {
    if (ref?.startsWith('not ')) new Wire(ref, signalsOf).set(false);
  }
  for (const [id, keys] of Object.entries(config.chains)) {
    const chain = new PlantChain(keys, signalsOf, clock);
    chains.set(id, chain);
    cancels.push(() => chain.switch?.stop());
    if (keys.powerControl === undefined) continue;
    const sample = (): void => {
      const terms = termsOf(
        keys,
        config.antennas[keys.antenna] ?? {},
        uplinkMHzOf(keys, signalsOf),
      );
      if (terms) score.sample(chain, antenna(keys.antenna), terms);
    };
    cancels.push(every(clock, 1000, sample));
  }
  for (const [id, { lnb }] of Object.entries(config.antennas)) {
    if (lnb) cancels.push(wireLnb(lnb, antenna(id).sky, signalsOf, clock));
  }
  const total = (of: (chain: PlantChain) => number): number =>
    [...chains.values()].reduce((sum, chain) => sum + of(chain), 0);
  const peakOutputDbm = (): number | null => {
    const peaks = [...chains.values()].flatMap((chain) => chain.peakOutputDbm ?? []);
    return peaks.length === 0 ? null : Math.max(...peaks);
  };
  return {
    chains,
    metrics: (): Record<string, number | null> =>
      chains.size === 0
        ? {}
        : {
            radiatedS: total((chain) => chain.radiatedS),
            switchMoves: total((chain) => chain.switchMoves),
            switchedUnderPower: total((chain) => chain.switchedUnderPower),
            uplinkErrorRmsDb: score.errorRmsDb,
            peakOutputDbm: peakOutputDbm(),
          },
    stop: () => cancels.forEach((cancel) => cancel()),
  };
}
