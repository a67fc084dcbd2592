import type { Antenna, Basis } from '../../../antenna/interface.js';
import { type Direction, separationDeg } from '../../../core/angles.js';
import type { Target } from '../../../sky/target.js';
import type { StationContext } from '../../../station/types.js';
import type { Pointing } from './pointing-interlocks.js';

const ELEMENTS_CHECK_MS = 1000;
/** At sea, a fifth of the limit is left for the attitude sensor's own error, which no encoder shows. */
const AT_SEA_FACTOR = 1.25;

/** What a chain's interlocks know of its antenna, as of the last `sense`. */
export class ChainPointing implements Pointing {
  heldBy: string | null = null;
  stowing = false;
  basis: Basis | null = 'none';
  aimless = false;
  direction: Direction | null = null;
  measuredAtMs = 0;
  errorDeg: number | null = null;
  polarisationErrorDeg: number | null = null;
  slewing: boolean | null = false;
  acquiring: boolean | null = false;
  clockDoubted = false;
  elementsStale = false;

  readonly deck: Pointing['deck'];
  private checked: { target: Target; atMs: number } | null = null;
  private elements: ReturnType<Target['elementsAt']> = null;

  constructor(
    private readonly antenna: Antenna,
    private readonly context: StationContext,
  ) {
    this.deck = antenna.mount.platform?.status;
  }

  /** While `startingUp`, what a resumed order has not yet settled counts as unknown. */
  sense(needsAim: boolean, startingUp: boolean): void {
    const { antenna } = this;
    // At sea nothing has held the beam while the daemon was down.
    const undecided = startingUp && !antenna.mount.platform?.deck.moves;
    const { aim, basis, order } = antenna;
    const { approach, direction: wanted } = aim;
    const mount = antenna.mount.status;
    this.heldBy = antenna.heldBy;
    this.stowing = order.kind === 'stow';
    this.basis = basis === 'doubted' && undecided ? null : basis;
    this.aimless = needsAim && basis === 'none' && !this.stowing && this.heldBy === null;
    this.direction = mount.direction;
    this.measuredAtMs = mount.measuredAtMs;
    this.polarisationErrorDeg = mount.polarisationErrorDeg;
    this.slewing = approach === 'slewing' && (undecided ? null : true);
    this.acquiring =
      approach === 'confirming' && undecided
        ? null
        : approach === 'confirming' || approach === 'acquiring';
    // In manual the dish belongs wherever it stands, until a carrier has an aim there.
    const manual = order.kind !== 'track' && order.kind !== 'follow';
    const free = manual && (!needsAim || (wanted === null && aim.target === null));
    const beam = mount.direction;
    this.errorDeg = beam && (free ? 0 : wanted && this.offDeg(beam, wanted));
    this.judgePrediction(basis === 'beacon' || free ? null : aim.target);
  }

  private offDeg(beam: Direction, wanted: Direction): number {
    const { platform } = this.antenna.mount;
    const measuredDeg = separationDeg(beam, wanted);
    return platform?.deck.moves
      ? AT_SEA_FACTOR * measuredDeg + platform.status.strayDeg
      : measuredDeg;
  }

  /** `target` is the one that nothing but a prediction points at. */
  private judgePrediction(target: Target | null): void {
    const { clock } = this.context;
    const atMs = clock.monotonicMs();
    if (
      target &&
      (target !== this.checked?.target || atMs - this.checked.atMs >= ELEMENTS_CHECK_MS)
    ) {
      this.checked = { target, atMs };
      this.elements = target.elementsAt(clock.utcMs());
    }
    const needsTime = target !== null && (this.elements !== null || target.motion === 'celestial');
    this.clockDoubted = needsTime && this.context.clockDoubt() !== null;
    this.elementsStale = needsTime && this.elements?.health === 'stale';
  }
}
