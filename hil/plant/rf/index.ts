import { type Cancel, type Clock, every } from '../../../src/core/clock.js';
import { gainDbi } from '../../../src/link/antenna.js';
import type { PlantAntenna } from '../antenna.js';
import { Signals } from '../signals.js';
import type { PlantChain } from './chain.js';
import { type AntennaKeys, type ChainKeys, type RfKeys, unfolded } from './keys.js';
import { Ladder, Switchgear } from './ladder.js';
import { PlantReceive } from './receive.js';
import { RestorationScore } from './restoration.js';
import { PlantTransmit } from './transmit.js';
import { UplinkScore, type UplinkTerms } from './uplink-score.js';
import { Wire } from './wire.js';

export interface RfPlantSetup {
  readonly clock: Clock;
  /** The station's config, which says what is wired to what. */
  readonly config: RfKeys & {
    readonly site: Partial<Record<(typeof SITE_CONTACTS)[number], string>>;
  };
  /** `undefined` for a real device. */
  readonly signals: (deviceId: string) => Signals | undefined;
  readonly antenna: (id: string) => PlantAntenna;
}

export interface RfPlant {
  readonly chains: ReadonlyMap<string, PlantChain>;
  readonly switchgear: Switchgear;
  metrics(): Record<string, number | null>;
  stop(): void;
}

const SITE_CONTACTS = ['emergencyStop', 'doorOpen', 'mainsFailed', 'backupFailed'] as const;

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

function scoreRestoration(
  { downlinks }: RfKeys,
  switchgear: Switchgear,
  transmit: PlantTransmit,
  receive: PlantReceive,
  clock: Clock,
): RestorationScore {
  const score = new RestorationScore(clock);
  for (const chain of transmit.chains.values()) {
    const levelDb = (): number | null => (chain.sound ? chain.outputDbm : null);
    transmit.updated.add(
      score.watch({ levelDb, travelMs: () => switchgear.travelledMs(chain.places) }),
    );
  }
  for (const path of Object.values(downlinks)) {
    const places = [path.lnb, path.converter ?? []].flat();
    const levelDb = (): number | null => (receive.passes(path) ? 0 : null);
    const look = score.watch({ levelDb, travelMs: () => switchgear.travelledMs(places) });
    receive.updated.add(look);
    look();
  }
  return score;
}

/** Wires the emulated RF equipment together, and keeps the truth about what radiates. */
export function createRfPlant({ clock, config, signals, antenna }: RfPlantSetup): RfPlant {
  const signalsOf = (id: string): Signals => signals(id) ?? new Signals();
  const score = new UplinkScore();
  const cancels: Cancel[] = [];
  // A normally closed contact starts closed.
  const contacts = Object.values(config.chains).flatMap((keys) =>
    Object.values(keys.externalInterlocks),
  );
  for (const ref of [...contacts, ...SITE_CONTACTS.map((key) => config.site[key])]) {
    if (ref?.startsWith('not ')) new Wire(ref, signalsOf).set(false);
  }
  const keys = unfolded(config);
  const ladders = Object.values(keys.redundancy).map(
    (wires) => new Ladder(wires, signalsOf, clock),
  );
  const switchgear = new Switchgear(ladders);
  const transmit = new PlantTransmit(keys, switchgear, signalsOf, clock);
  const receive = new PlantReceive(keys, switchgear, signalsOf, (id) => antenna(id).sky);
  const { chains } = transmit;
  const hasGroups = Object.keys(config.redundancy).length > 0;
  const restoration = hasGroups && scoreRestoration(keys, switchgear, transmit, receive, clock);
  cancels.push(() => switchgear.stop());
  for (const chain of chains.values()) {
    if (chain.keys.powerControl === undefined) continue;
    const sample = (): void => {
      const terms = termsOf(
        chain.keys,
        config.antennas[chain.keys.antenna] ?? {},
        chain.frequencyMHz,
      );
      if (terms) score.sample(chain, antenna(chain.keys.antenna), terms);
    };
    cancels.push(every(clock, 1000, sample));
  }
  const total = (of: (chain: PlantChain) => number): number =>
    [...chains.values()].reduce((sum, chain) => sum + of(chain), 0);
  const switchMoves = (): number => {
    const places = new Set([...chains.values()].flatMap((chain) => chain.places));
    return [...places].reduce((sum, place) => sum + (switchgear.switchOf(place)?.moves ?? 0), 0);
  };
  const peakOutputDbm = (): number | null => {
    const peaks = [...chains.values()].flatMap((chain) => chain.peakOutputDbm ?? []);
    return peaks.length === 0 ? null : Math.max(...peaks);
  };
  return {
    chains,
    switchgear,
    metrics: (): Record<string, number | null> => ({
      ...(chains.size > 0 && {
        radiatedS: total((chain) => chain.radiatedS),
        switchMoves: switchMoves(),
        switchedUnderPower: total((chain) => chain.switchedUnderPower),
        uplinkErrorRmsDb: score.errorRmsDb,
        peakOutputDbm: peakOutputDbm(),
      }),
      ...(restoration && {
        restorations: restoration.count,
        restorationS: restoration.longestS,
        restorationErrorDb: restoration.worstErrorDb,
      }),
    }),
    stop: () => cancels.forEach((cancel) => cancel()),
  };
}
