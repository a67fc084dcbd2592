import { pointingLossDb } from '../../../src/link/antenna.js';
import type { PlantChain } from './chain.js';
import { scaleFadeDb } from './rain.js';

/** Shallower than this, a fade has not begun. */
const FADING_DB = 0.5;

export interface UplinkPath {
  readonly beamwidthDeg: number;
  errorDeg(): number | null;
  /** Rain at the beacon's frequency. */
  fadeDb(): number;
}

export interface UplinkTerms {
  readonly clearSkyAttenuationDb: number;
  readonly maxBoostDb: number;
  /** The most output that back-off and EIRP allow. */
  readonly limitDbm: number;
  readonly beaconMHz: number;
  readonly uplinkMHz: number;
}

/** How far the level at the satellite is from its clear-sky value, in fades that can be made up. */
export class UplinkScore {
  private squares = 0;
  private samples = 0;

  get errorRmsDb(): number | null {
    return this.samples === 0 ? null : Math.sqrt(this.squares / this.samples);
  }

  sample({ onLine }: PlantChain, path: UplinkPath, terms: UplinkTerms): void {
    const outputDbm = onLine?.get('outputDbm');
    if (!onLine || typeof outputDbm !== 'number') return;
    const { beaconMHz, uplinkMHz } = terms;
    const clearSkyDbm =
      Number(onLine.get('inputDbm')) + Number(onLine.get('gainDb')) - terms.clearSkyAttenuationDb;
    const fadeDb = scaleFadeDb(path.fadeDb(), beaconMHz, uplinkMHz);
    if (fadeDb < FADING_DB || fadeDb > terms.maxBoostDb || clearSkyDbm + fadeDb > terms.limitDbm)
      return;
    const lossDb = pointingLossDb(
      path.errorDeg() ?? 0,
      (path.beamwidthDeg * beaconMHz) / uplinkMHz,
    );
    this.squares += (outputDbm - fadeDb - lossDb - clearSkyDbm) ** 2;
    this.samples++;
  }
}
