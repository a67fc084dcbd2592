import { PERFECT_MOUNT, type PointingModel } from '../../mount/pointing-model.js';
import { arcReport } from './arc.js';
import { fail, type Instrument, type SignalSource } from './instrument.js';
import { findPeak, peakRecord, widthDeg } from './peak.js';
import { fitPointing, type Peak, pointingReport } from './pointing-fit.js';
import type { Report } from './report.js';

export const MOST_PEAKS = 500;

export interface Calibration {
  readonly model: PointingModel;
  readonly peaks: readonly Peak[];
}

/** A calibration takes effect only when its report is accepted. */
export interface Outcome {
  readonly report: Report;
  readonly calibration?: Calibration;
}

export interface PointingOptions {
  readonly sources: readonly SignalSource[];
  /** Accepted peaks to fit together with the new ones. */
  readonly earlier: readonly Peak[];
  readonly rounds: number;
  readonly intervalS: number;
  readonly searchDeg?: number;
}

/** The calibration of its actuator is all the model that a mount on the arc has. */
function fitModel(
  peaks: readonly Peak[],
  instrument: Instrument,
): { model: PointingModel; report: Report } {
  const { geometry } = instrument.mount;
  if (geometry.arc) return { model: PERFECT_MOUNT, report: arcReport(geometry.arc, peaks) };
  const fit = fitPointing(peaks, geometry);
  return {
    model: fit.model,
    report: pointingReport(fit, peaks, geometry, instrument.beamwidthDeg),
  };
}

/** Peaks on each source in turn, in as many rounds as asked, and fits the pointing model. */
export async function measurePointing(
  instrument: Instrument,
  { sources, earlier, rounds, intervalS, searchDeg }: PointingOptions,
): Promise<Outcome> {
  const { clock, mount } = instrument;
  const peaks = [...earlier];
  const passedOver = new Set<string>();
  const startMs = clock.monotonicMs();
  for (let round = 0; round < rounds; round++) {
    const waitMs = startMs + 1000 * intervalS * round - clock.monotonicMs();
    if (waitMs > 0) {
      instrument.progress(round / rounds, `Waiting for round ${round + 1} of ${rounds}`);
      await mount.stop();
      await instrument.wait(waitMs);
    }
    for (const [index, source] of sources.entries()) {
      instrument.progress((round + index / sources.length) / rounds, `Peaking on ${source.name}`);
      // A source may set during a run of hours. The other sources are still measured.
      const below = {
        crossElDeg: 0,
        elDeg: instrument.hasOneAxis ? 0 : -widthDeg(instrument, source),
      };
      if (rounds > 1 && !instrument.reaches(source, below)) passedOver.add(source.name);
      else
        peaks.push(peakRecord(instrument, await findPeak(instrument, source, searchDeg), source));
    }
  }
  if (peaks.length === earlier.length) fail('no source came within the limits of the mount');
  const kept = peaks.slice(-MOST_PEAKS);
  const { model, report } = fitModel(kept, instrument);
  if (passedOver.size > 0) {
    report.notes.push(`Out of reach in some rounds: ${[...passedOver].join(', ')}.`);
  }
  return { report, calibration: { model, peaks: kept } };
}
