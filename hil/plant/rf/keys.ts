// The keys of a station's config that say what is wired to what.
import type { LadderWires } from './ladder.js';
import type { SwitchWires } from './waveguide-switch.js';

export interface ChainKeys {
  readonly antenna: string;
  readonly modem?: string;
  readonly converter?: string;
  readonly converterInputMHz: number;
  readonly amplifier: string;
  readonly phaseCombinedWith?: string;
  readonly standby?: string;
  readonly switch?: SwitchWires;
  readonly permit?: { readonly relay: string };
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

export interface LnbWires {
  readonly power?: string;
  readonly current?: string;
}

export interface AntennaKeys {
  readonly receiver?: string;
  readonly diameterM?: number;
  readonly frequencyMHz?: number;
  readonly lnb?: LnbWires & { readonly standby?: LnbWires; readonly switch?: SwitchWires };
}

export interface DownlinkKeys {
  readonly antenna: string;
  readonly lnb: string;
  readonly converter?: string;
  readonly receiver?: string;
  readonly select?: string;
}

export interface RfKeys {
  readonly devices: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly chains: Readonly<Record<string, ChainKeys>>;
  readonly antennas: Readonly<Record<string, AntennaKeys>>;
  readonly combiners: Readonly<
    Record<string, { readonly inputs: readonly string[]; readonly lossDb: number }>
  >;
  readonly lnbs: Readonly<Record<string, LnbWires>>;
  readonly downlinks: Readonly<Record<string, DownlinkKeys>>;
  readonly redundancy: Readonly<Record<string, LadderWires>>;
}

/** The same, with each 1:1 pair as a ladder of one switch, and each antenna's LNB as a downlink. */
export function unfolded(keys: RfKeys): RfKeys {
  const redundancy = { ...keys.redundancy };
  const lnbs = { ...keys.lnbs };
  const downlinks = { ...keys.downlinks };
  const addPair = (main: string, spare: string, wires: SwitchWires): void => {
    redundancy[`pair of ${main}`] = {
      spare,
      units: { [main]: { switch: wires } },
      spareObeysPermit: true,
    };
  };
  for (const { amplifier, standby, switch: wires } of Object.values(keys.chains)) {
    if (standby && wires) addPair(amplifier, standby, wires);
  }
  for (const [antenna, { lnb, receiver }] of Object.entries(keys.antennas)) {
    if (lnb === undefined) continue;
    const [main, spare] = [`main LNB of ${antenna}`, `standby LNB of ${antenna}`];
    lnbs[main] = lnb;
    lnbs[spare] = lnb.standby ?? {};
    downlinks[main] = { antenna, lnb: main, receiver };
    if (lnb.switch) addPair(main, spare, lnb.switch);
  }
  return { ...keys, redundancy, lnbs, downlinks };
}
