import type { Antenna } from '../../../antenna/interface.js';
import { OnDelay } from '../../../core/on-delay.js';
import type { Interlocks } from './interlocks.js';
import type { Lineup } from '../lineup.js';
import type { Pointing } from './pointing-interlocks.js';

/** An ordinary mute is confirmed sooner than this, and must not interrupt the tracking. */
const MUTE_OVERDUE_MS = 400;
const KEEP_OUT = ['min-elevation', 'forbidden-sector', 'horizon-mask'];

/**
 * While an amplifier may be on against our will, the dish keeps to the target that it is on, but
 * sets off for nowhere else: no search, no leap, no next pass.
 */
export class StrayGuard {
  private readonly overdue = new OnDelay(MUTE_OVERDUE_MS);
  private reason: string | null = null;

  constructor(
    private readonly chainId: string,
    private readonly antenna: Antenna,
    private readonly lineup: Lineup,
    private readonly limitDeg: number,
  ) {
    antenna.mount.platform?.cable?.waitFor(() => lineup.live !== undefined);
  }

  update(permitted: boolean, pointing: Pointing, { inhibits }: Interlocks, nowMs: number): void {
    const live = permitted ? undefined : this.lineup.live;
    // A storm does not wait for an amplifier.
    const guarded = this.overdue.holds(live !== undefined, nowMs) && !pointing.stowing;
    // At sea, a dish that stood still would stay in the sector, and sweep the sky as well.
    const keepOut = this.antenna.mount.platform?.deck.moves ? [] : KEEP_OUT;
    const strays = (): boolean =>
      this.antenna.aim.approach === 'acquiring' ||
      (pointing.errorDeg ?? 0) > 2 * this.limitDeg ||
      inhibits.some((name) => keepOut.includes(name));
    if (guarded === (this.reason !== null) || (guarded && !strays())) return;
    this.reason = guarded ? `${live?.id} may be radiating` : null;
    this.antenna.pause(this.reason, this.chainId);
  }
}
