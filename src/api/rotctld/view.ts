import { wrap180, wrap360 } from '../../core/angles.js';
import type { Antenna } from '../../assembly/types.js';
import { type Answer, type Line, TIMED_OUT } from './protocol.js';

/** Hamlib's number for a rotator behind a rotctld port. */
const MODEL = 2;
/**
 * Within this angle of the zenith, the beam's azimuth no longer tells where the azimuth axis is.
 */
const ZENITH_DEG = 2;

const WHOLE_SKY = { azDeg: [0, 360], elDeg: [0, 90] } as const;

const isBearing = (azDeg: number): boolean => azDeg >= 0 && azDeg <= 360;
const hundredths = (deg: number): string => (Math.round(deg * 100) / 100 + 0).toFixed(2);

/** An antenna in the terms that rotctld clients use: true angles, with their wrap and flip. */
export class RotatorView {
  /** Azimuths go back in the form that the client sent: 0 to 360, −180 to 180, or as the axis counts. */
  private form: 'bearing' | 'signed' | 'axis';
  private sentOver = false;

  constructor(private readonly antenna: Antenna) {
    const zeroDeg = antenna.mount.geometry.asTyped({ azDeg: 0, elDeg: 0 }).azDeg;
    this.form = Math.abs(zeroDeg) < 45 ? 'axis' : 'bearing';
  }

  wasSentTo(azDeg: number, elDeg: number): void {
    const [lowDeg] = this.antenna.mount.geometry.typedRange.azDeg;
    this.sentOver = elDeg > 90;
    if (azDeg < Math.min(0, lowDeg)) this.form = 'signed';
    else if (!isBearing(azDeg)) this.form = 'axis';
    else if (this.form !== 'signed' || azDeg > 180) this.form = 'bearing';
  }

  /** The last reading. The mount forgets one that is no longer fresh, and then there is none. */
  position(): Answer {
    const { mount, order } = this.antenna;
    const { axes, direction } = mount.status;
    if (axes === null || direction === null) return TIMED_OUT;
    let { azDeg, elDeg } = mount.platform ? direction : mount.geometry.asTyped(axes);
    if (Math.abs(elDeg - 90) > ZENITH_DEG) {
      const flipped = elDeg > 90;
      azDeg += wrap180(direction.azDeg + (flipped ? 180 : 0) - azDeg);
      elDeg = flipped ? 180 - direction.elDeg : direction.elDeg;
    }
    // A client knows nothing of the wrap and the flip that were chosen for it.
    const isPlanned = order.kind === 'follow' && (order.guide?.axes ?? order.axes) !== order.axes;
    if (isPlanned && elDeg > 90 !== this.sentOver) {
      azDeg += 180;
      elDeg = 180 - elDeg;
    }
    azDeg = Math.round(azDeg * 100) / 100;
    if (isPlanned && this.form === 'axis') azDeg = wrap180(azDeg);
    else if (this.form === 'signed' && Math.abs(azDeg) > 180) azDeg = wrap180(azDeg);
    else if (this.form === 'bearing' && !isBearing(azDeg)) azDeg = wrap360(azDeg);
    const az = hundredths(azDeg);
    const el = hundredths(elDeg);
    return [
      [az, `Azimuth: ${az}`],
      [el, `Elevation: ${el}`],
    ];
  }

  info(): Answer {
    const text = `Boresight ${this.antenna.id}`.slice(0, 60);
    return [[text, `Info: ${text}`]];
  }

  /** Hamlib up to 4.5.0 reads the four limits as bare numbers. Later versions skip those lines. */
  state(): Answer {
    const limits = this.limits().map(([key, label, deg]) => [key, label, deg.toFixed(6)] as const);
    const type = `rot_type=${this.hasElevation ? 'AzEl' : 'Az'}`;
    return [
      ['1', 'rotctld Protocol Ver: 1'],
      [`${MODEL}`, `Rotor Model: ${MODEL}`],
      ...limits.map(([, , deg]): Line => [deg, null]),
      ...limits.map(([key, label, deg]): Line => [`${key}=${deg}`, `${label}: ${deg}`]),
      ['south_zero=0', 'South Zero: 0'],
      [type, type],
      ['done', 'done'],
    ];
  }

  capabilities(): Answer {
    return [
      `Caps dump for model:\t${MODEL}`,
      `Model name:\t\t${this.antenna.id}`,
      'Mfg name:\t\tBoresight',
      `Rot type:\t\t${this.hasElevation ? 'Az-El' : 'Azimuth'}`,
      ...this.limits().map(
        ([, label, deg]) => `${label.replace('imum', '')}:\t\t${hundredths(deg)}`,
      ),
    ].map((text) => [text, text]);
  }

  private get hasElevation(): boolean {
    const [lowDeg, highDeg] = this.antenna.mount.geometry.typedRange.elDeg;
    return lowDeg < highDeg;
  }

  /**
   * Hamlib refuses positions outside these limits before sending them, so they must cover all that
   * we accept.
   */
  private limits(): [key: string, label: string, deg: number][] {
    const { mount } = this.antenna;
    // On a platform, any bearing may be in reach, whatever the travel is.
    const { azDeg, elDeg } = mount.platform ? WHOLE_SKY : mount.geometry.typedRange;
    const [lowDeg, highDeg] = azDeg;
    const { hasElevation } = this;
    return [
      ['min_az', 'Minimum Azimuth', highDeg > 360 ? Math.min(lowDeg, 0) : lowDeg],
      ['max_az', 'Maximum Azimuth', lowDeg < 0 ? Math.max(highDeg, 360) : highDeg],
      ['min_el', 'Minimum Elevation', hasElevation ? elDeg[0] : 0],
      ['max_el', 'Maximum Elevation', hasElevation ? elDeg[1] : 180],
    ];
  }
}
