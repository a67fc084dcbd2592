import FFT from 'fft.js';

/** One stretch of unsigned 8-bit I, Q pairs, and where in it to look. */
export interface Block {
  readonly iq: Uint8Array<ArrayBuffer>;
  /** The band to search, from the centre frequency. */
  readonly lowHz: number;
  readonly highHz: number;
}

export interface Measurement {
  /** Relative to a full-scale tone. With no carrier, the weakest one that would have been found. */
  readonly levelDbfs: number;
  /** These two are `null` while there is no carrier. */
  readonly cn0DbHz: number | null;
  readonly offsetHz: number | null;
  readonly overloaded: boolean;
}

const BIN_HZ = 250;
const ZERO = 127.4;
const FULL_SCALE = 127.5;
/** The Hann window's main lobe: summing it loses nothing as the carrier crosses between bins. */
const LOBE_BINS = 2;
/** The tuner's own spike at the centre. */
const DC_BINS = 4;
/** The noise floor is taken locally, because the passband is not flat. */
const FLOOR_BINS = 128;
/** How far a carrier may drift between blocks and still be the same one. */
const DRIFT_BINS = 12;
/** Another carrier takes over only if it is this many times stronger. */
const TAKE_OVER = 4;
const MOST_CLIPPED = 0.01;

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

/** Finds a carrier in an averaged spectrum, follows it, and measures it against the noise. */
export class CarrierMeter {
  private readonly size: number;
  private readonly fft: FFT;
  private readonly window: Float64Array;
  private readonly frame: Float64Array;
  private readonly transform: Float64Array;
  /** Power in each bin, as a share of full scale, from the lowest frequency to the highest. */
  private readonly power: Float64Array;
  private readonly floors: Float64Array;
  private followedBin = -1;

  constructor(private readonly sampleRateHz: number) {
    const size = 2 ** Math.round(Math.log2(sampleRateHz / BIN_HZ));
    this.size = size;
    this.fft = new FFT(size);
    this.window = Float64Array.from(
      { length: size },
      (_, i) => Math.sin((Math.PI * i) / size) ** 2,
    );
    this.frame = new Float64Array(2 * size);
    this.transform = new Float64Array(2 * size);
    this.power = new Float64Array(size);
    this.floors = new Float64Array(size / FLOOR_BINS);
  }

  measure({ iq, lowHz, highHz }: Block): Measurement {
    const { size, power } = this;
    const binHz = this.sampleRateHz / size;
    const frames = this.averageSpectrum(iq);
    // Noise alone passes this about once in a million million bins.
    const threshold = 7 / Math.sqrt(frames) + 16 / frames;
    const low = Math.max(LOBE_BINS, Math.ceil(size / 2 + lowHz / binHz));
    const high = Math.min(size - 1 - LOBE_BINS, Math.floor(size / 2 + highHz / binHz));
    const bin = this.findCarrier(low, high, threshold);
    const overloaded = clippedShare(iq) > MOST_CLIPPED;
    if (bin < 0) {
      const levelDbfs = decibels(threshold * this.floorAt((low + high) >> 1));
      return { levelDbfs, cn0DbHz: null, offsetHz: null, overloaded };
    }
    const floor = this.floorAt(bin);
    let carrier = 0;
    let moment = 0;
    for (let step = -LOBE_BINS; step <= LOBE_BINS; step++) {
      const excess = (power[bin + step] as number) - floor;
      carrier += excess;
      moment += step * excess;
    }
    carrier = Math.max(carrier, threshold * floor);
    return {
      levelDbfs: decibels(carrier),
      cn0DbHz: decibels((carrier * binHz) / floor),
      offsetHz: (bin + moment / carrier - size / 2) * binHz,
      overloaded,
    };
  }

  /** Frames overlap by half, which wins back what the window throws away. Gives their number. */
  private averageSpectrum(iq: Uint8Array): number {
    const { size, window, frame, transform, power, floors } = this;
    const frames = Math.floor(iq.length / size) - 1;
    const scale = 1 / (frames * 0.375 * (size * FULL_SCALE) ** 2);
    power.fill(0);
    for (let start = 0; start < frames * size; start += size) {
      for (let i = 0; i < 2 * size; i++) {
        frame[i] = ((iq[start + i] as number) - ZERO) * (window[i >> 1] as number);
      }
      this.fft.transform(transform, frame);
      for (let i = 0; i < size; i++) {
        const re = transform[2 * i] as number;
        const im = transform[2 * i + 1] as number;
        (power[i ^ (size >> 1)] as number) += (re * re + im * im) * scale;
      }
    }
    for (let i = 0; i < floors.length; i++) {
      const sorted = power.slice(i * FLOOR_BINS, (i + 1) * FLOOR_BINS).sort();
      // A stream of one value has no noise at all, and nothing may divide by that.
      floors[i] = Math.max(sorted[FLOOR_BINS / 2] as number, 1e-14);
    }
    return frames;
  }

  private floorAt(bin: number): number {
    return this.floors[Math.floor(bin / FLOOR_BINS)] ?? NaN;
  }

  private findCarrier(low: number, high: number, threshold: number): number {
    const { followedBin, power } = this;
    let bin = this.strongest(low, high, threshold);
    if (followedBin >= 0 && bin >= 0) {
      const from = Math.max(low, followedBin - DRIFT_BINS);
      const near = this.strongest(from, Math.min(high, followedBin + DRIFT_BINS), threshold);
      if (near >= 0 && (power[bin] as number) < TAKE_OVER * (power[near] as number)) bin = near;
    }
    if (bin >= 0) this.followedBin = bin;
    return bin;
  }

  /** The highest bin that stands clear of the noise, or -1. */
  private strongest(low: number, high: number, threshold: number): number {
    let best = -1;
    let bestPower = 0;
    for (let bin = low; bin <= high; bin++) {
      const power = this.power[bin] as number;
      if (power <= bestPower || Math.abs(bin - this.size / 2) <= DC_BINS) continue;
      if (power <= (1 + threshold) * this.floorAt(bin)) continue;
      best = bin;
      bestPower = power;
    }
    return best;
  }
}

function clippedShare(iq: Uint8Array): number {
  let clipped = 0;
  for (let i = 0; i < iq.length; i++) if (iq[i] === 0 || iq[i] === 255) clipped++;
  return clipped / iq.length;
}
