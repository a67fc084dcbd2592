import { z } from 'zod';
import { measureAxes } from './procedures/axes.js';
import { measureGOverT } from './procedures/g-over-t.js';
import type { SignalSource } from './procedures/instrument.js';
import { findNorth } from './procedures/north.js';
import { measurePattern } from './procedures/pattern.js';
import { measurePointing, MOST_PEAKS } from './procedures/pointing.js';
import type { ProcedureName } from './procedures/report.js';
import { BoresightError } from '../core/errors.js';
import { gainDbi as gainOfDish } from '../link/antenna.js';
import { bodyTarget } from '../sky/celestial.js';
import { Prediction } from '../tracking/prediction.js';
import type { Antenna, Context } from './context.js';
import type { Directory } from '../station/types.js';
import type { ProcedureRuns, Work } from './runs.js';

const DISC_DEG = 0.533;
const MOST_SEARCH_BEAMS = 30;

const name = z.string().max(64);
const common = {
  antenna: name,
  dwellS: z.number().min(0.2).max(60).default(1),
  discard: z.boolean().default(false).describe('Drop a result that has not been accepted'),
};

function unsupported(message: string): never {
  throw new BoresightError('unsupported', message);
}

/** A target of the config; `sun` needs no entry there. */
export function sourceOf(
  { targets, site }: Context,
  { config }: Antenna,
  id: string | null,
): SignalSource {
  const entry = id === null || (id === 'sun' && !targets.has(id)) ? null : targets.get(id);
  const { exactlyAt } = new Prediction(
    entry?.target ?? bodyTarget('sun', site, 'sun'),
    config.refraction,
  );
  return entry === null || entry.config.body === 'sun' || entry.config.body === 'moon'
    ? { name: entry?.id ?? 'the Sun', at: exactlyAt, sizeDeg: DISC_DEG }
    : { name: entry.id, at: exactlyAt, sizeDeg: 0, thresholdDbm: config.lockThresholdDbm };
}

function checkCanMeasure(context: Context, { id, receiver, mount }: Antenna): void {
  if (!receiver) unsupported(`${id} has no receiver to measure with`);
  const { el, arc } = mount.geometry;
  if (el.fixed && !arc) unsupported(`${id} has no ${el.name} axis`);
  if (!receiver.online) throw new BoresightError('offline', `${receiver.id} is offline`);
  const doubt = context.clockDoubt();
  if (doubt !== null) throw new BoresightError('refused', `the clock is not trusted: ${doubt}`);
}

export function registerProcedures(context: Context, all: Directory<ProcedureRuns>): void {
  const { gate, targets } = context;

  function register<Shape extends z.ZodRawShape>(
    procedure: ProcedureName,
    summary: string,
    fields: Shape,
    prepare: (command: z.output<z.ZodObject<Shape>>, runs: ProcedureRuns) => Work,
  ): void {
    gate.register({
      type: `commission-${procedure}`,
      summary,
      says: (command) =>
        `started the ${procedure} procedure on ${(command as z.output<z.ZodObject<typeof common>>).antenna}`,
      role: 'engineer',
      fields: { ...common, ...fields },
      run(command, { name: by }) {
        const { antenna: id, dwellS, discard } = command as z.output<z.ZodObject<typeof common>>;
        const runs = all.get(id);
        if (!runs.antenna.driven) unsupported(`this station does not drive ${id}`);
        if (!runs.antenna.rotator.rotator.capabilities.hasFeedback) {
          unsupported(`${id} does not report its position, so nothing can be measured on it`);
        }
        if (!discard) runs.refuseIfUnaccepted();
        if (procedure !== 'axes') checkCanMeasure(context, runs.antenna);
        const work = prepare(command as z.output<z.ZodObject<Shape>>, runs);
        return runs.start(procedure, 1000 * dwellS, work, by);
      },
    });
  }

  /** A track order is what tunes the LNB and the receiver to a target's beacon. */
  const tuned = (runs: ProcedureRuns, id: string): SignalSource => ({
    ...sourceOf(context, runs.antenna, id),
    async prepare() {
      if (!targets.has(id) || !targets.get(id).config.beacon) return;
      await runs.drive({
        kind: 'track',
        targetId: id,
        target: targets.get(id).target,
        mode: 'program',
      });
      await runs.drive({ kind: 'stop' });
    },
  });

  register(
    'pointing',
    'Peak on satellites or the Sun, and fit the pointing model',
    {
      targets: z.array(name).min(1).max(100),
      rounds: z.int().min(1).max(100).default(1),
      intervalS: z.number().min(0).max(86_400).default(1800),
      searchDeg: z.number().positive().max(45).optional(),
      fresh: z.boolean().default(false),
    },
    ({ targets: ids, fresh, rounds, intervalS, searchDeg }, runs) => {
      const widestDeg = MOST_SEARCH_BEAMS * runs.antenna.beamwidthDeg;
      if ((searchDeg ?? 0) > widestDeg) {
        throw new BoresightError(
          'out-of-range',
          `searchDeg: at most ${widestDeg.toFixed(1)} with this beam`,
        );
      }
      if (ids.length * rounds > MOST_PEAKS) {
        throw new BoresightError(
          'out-of-range',
          `rounds: a model takes at most ${MOST_PEAKS} peaks`,
        );
      }
      const sources = ids.map((id) => tuned(runs, id));
      const earlier = fresh ? [] : runs.records.calibration.peaks;
      return (instrument) =>
        measurePointing(instrument, { sources, earlier, rounds, intervalS, searchDeg });
    },
  );
  register(
    'north',
    'Sweep for the Sun, to find north on a newly installed mount',
    { spanDeg: z.number().min(2).max(360).default(360) },
    ({ spanDeg }, { antenna }) => {
      if (antenna.mount.geometry.arc) {
        unsupported(
          `${antenna.id} sweeps only the arc; turn its mast by hand, then calibrate it on satellites`,
        );
      }
      return (instrument) => findNorth(instrument, sourceOf(context, antenna, null), spanDeg);
    },
  );
  register(
    'pattern',
    'Cut the pattern in both planes on a beacon, for beamwidth and sidelobes',
    {
      target: name,
      spanDeg: z.number().positive().max(80).optional(),
      gainDbi: z.number().min(0).max(90).optional(),
    },
    ({ target, spanDeg, gainDbi }, runs) => {
      const source = tuned(runs, target);
      if (source.sizeDeg > 0)
        unsupported('the Sun and the Moon are too wide for a pattern; use a beacon');
      const { diameterM, frequencyMHz } = runs.antenna.config;
      const expectedDbi = diameterM && frequencyMHz && gainOfDish(diameterM, frequencyMHz);
      return (instrument) =>
        measurePattern(instrument, source, { spanDeg, gainDbi: gainDbi ?? expectedDbi });
    },
  );
  register(
    'g-over-t',
    'Measure G/T by the Y-factor on the Sun',
    {
      fluxSfu: z.number().min(1).max(20_000),
      frequencyMHz: z.number().min(30).max(300_000).optional(),
      atmosphereDb: z.number().min(0).max(10).default(0),
    },
    ({ fluxSfu, atmosphereDb, ...command }, { antenna }) => {
      const frequencyMHz = command.frequencyMHz ?? antenna.config.frequencyMHz;
      if (frequencyMHz === undefined) {
        throw new BoresightError(
          'invalid',
          `frequencyMHz: ${antenna.id} has none in its config; give it`,
        );
      }
      const sun = sourceOf(context, antenna, null);
      return (instrument) =>
        measureGOverT(instrument, sun, { fluxSfu, frequencyMHz, atmosphereDb });
    },
  );
  register('axes', 'Measure the speed and the backlash of each axis', {}, () => measureAxes);
}
