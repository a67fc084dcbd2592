import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import type { AxisAngles } from '../equipment/rotator.js';
import type { Directory } from '../station/types.js';
import { sourceOf } from './commands.js';
import type { Antenna, Context } from './context.js';
import { adviceOn, fitArc } from './procedures/arc.js';
import { peakAt } from './procedures/pointing-fit.js';
import { MOST_PEAKS } from './procedures/pointing.js';
import type { ProcedureRuns } from './runs.js';

function refuse(message: string): never {
  throw new BoresightError('refused', message);
}

/** A dish that tracks may be in mid-probe, so there the peak is its estimate. */
function peakedAxes({ id, order, mount, controller }: Antenna, targetId: string): AxisAngles {
  const { axes, moving } = mount.status;
  if (axes === null) throw new BoresightError('offline', `the position of ${id} is not known`);
  if (order.kind !== 'track') return moving ? refuse(`${id} is still moving`) : axes;
  const { locked, estimate } = controller.status;
  if (order.targetId !== targetId) refuse(`${id} is tracking ${order.targetId}, not ${targetId}`);
  if (!locked || !estimate)
    refuse(`${id} is not locked on ${targetId}; wait, or stop and peak it by hand`);
  return mount.axesFor(estimate) ?? refuse(`the peak of ${targetId} is beyond a limit`);
}

export function registerArcCalibration(context: Context, all: Directory<ProcedureRuns>): void {
  const name = z.string().max(64);
  context.gate.register({
    type: 'calibrate-arc',
    summary: "Take a polar mount's present position as the peak of a satellite",
    says: ({ antenna, target }) => `calibrated ${antenna} on ${target ?? 'its target'}`,
    role: 'engineer',
    lasting: true,
    fields: { antenna: name, target: name.optional().describe('By default the one it tracks') },
    async run({ antenna: id, target }, { name: by }) {
      const runs = all.get(id);
      const { antenna } = runs;
      const { order, mount } = antenna;
      const { geometry } = mount;
      if (!geometry.arc || !antenna.driven) {
        throw new BoresightError('unsupported', `${id} is no polar mount that this station drives`);
      }
      const named = target ?? (order.kind === 'track' ? order.targetId : undefined);
      if (named === undefined) {
        throw new BoresightError('invalid', `${id} is not tracking; name the target that it is on`);
      }
      const source = sourceOf(context, antenna, named);
      const truth =
        source.at(context.clock.utcMs()) ?? refuse(`the position of ${named} is not known`);
      if (truth.elDeg < 0) refuse(`${named} is below the horizon`);
      if (geometry.strayAt(geometry.solve(truth, false)) !== null) {
        refuse(`${named} is ${geometry.whyOutOfReach(truth)}`);
      }
      const { model, peaks: earlier } = runs.records.calibration;
      const peak = peakAt(geometry, peakedAxes(antenna, source.name), source.name, truth);
      const peaks = [...earlier.filter((each) => each.source !== peak.source), peak];
      const fit = fitArc(geometry.arc, peaks);
      await runs.recalibrate({ model, peaks: peaks.slice(-MOST_PEAKS) }, by);
      return { satellites: fit.knots.length, advice: adviceOn(geometry.arc, fit) };
    },
  });
}
