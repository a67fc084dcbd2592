import type { Antenna } from '../../assembly/types.js';
import { wrap180 } from '../../core/angles.js';
import type { Polarisation } from '../../equipment/polarisation.js';

export type OpenAmipConfig = NonNullable<Antenna['config']['openamip']>;

/** A feed this far off leaks 35 dB down into the other polarisation. */
const SKEW_TOLERANCE_DEG = 1;

/** The feed is not switched or turned for a modem, so what the modem asks must be what it sends. */
export class FeedMatch {
  /** `undefined` until the modem has said, and `null` if that could not be read. */
  private asked: Polarisation | null | undefined;
  /** With none in the config, the first that the modem names is taken to describe the feed. */
  private fitted: Polarisation | undefined;

  constructor(private readonly config: Pick<OpenAmipConfig, 'polarisation' | 'skewDeg'>) {
    this.fitted = config.polarisation;
  }

  ask(polarisation: Polarisation | null): void {
    this.asked = polarisation;
    this.fitted ??= polarisation ?? undefined;
  }

  /** Why the feed does not suit a satellite with this skew, or `null`. Its chains may say what they `send`. */
  mismatch(skewDeg: number, send: readonly unknown[] = []): string | null {
    const { asked, fitted } = this;
    if (asked === null) return 'its polarisation could not be read';
    if (asked !== undefined && asked !== fitted) {
      return `it asks to send ${asked}, but the feed sends ${fitted} (openamip.polarisation)`;
    }
    if (asked !== undefined && send.length > 0 && !send.includes(asked)) {
      return `it asks to send ${asked}, but no chain does`;
    }
    if (fitted === 'left' || fitted === 'right') return null;
    const setDeg = this.config.skewDeg ?? 0;
    // A linear feed is the same half a turn on.
    if (Math.abs(wrap180(2 * (skewDeg - setDeg))) / 2 <= SKEW_TOLERANCE_DEG) return null;
    return `its satellite is skewed by ${skewDeg}°, but the feed is set for ${setDeg}° (openamip.skewDeg)`;
  }
}
