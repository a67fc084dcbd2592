import { z } from 'zod';
import { isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { idSchema } from '../core/validate.js';
import { ReportedTarget } from '../sky/reported.js';
import { placeShape } from '../sky/target-spec.js';
import { parseUtc } from '../sky/time.js';
import type { Context } from './context.js';
import type { TargetSet } from './target-set.js';

/** A sender's clock may be this far ahead of ours. */
const MOST_AHEAD_MS = 5000;

const POINTS = {
  latitudeDeg: { label: 'Latitude', type: 'number', unit: '°' },
  longitudeDeg: { label: 'Longitude', type: 'number', unit: '°' },
  altitudeM: { label: 'Altitude', type: 'number', unit: 'm' },
  positionTime: { label: 'Time of the position', type: 'text' },
  positionHealth: { label: 'State of the position', type: 'text', choices: ['fresh', 'stale'] },
} as const;

interface PositionView {
  show(isUsed: boolean): void;
  remove(): void;
}

function viewPosition(target: ReportedTarget, context: Context): PositionView {
  const id = target.name;
  const points = context.points.defineAll(`targets.${id}`, POINTS);
  const stale = context.alarms.define({
    id: `${id}.position-stale`,
    severity: 'major',
    action: 'Check what sends its positions. The antenna waits near the last one, with no carrier.',
  });
  return {
    show(isUsed) {
      const { last } = target;
      const health = target.elementsAt(context.clock.utcMs())?.health;
      const place = health === 'fresh' ? last : null;
      points.latitudeDeg.set(place?.latitudeDeg, 'stale');
      points.longitudeDeg.set(place?.longitudeDeg, 'stale');
      points.altitudeM.set(place?.altitudeM, 'stale');
      points.positionTime.set(last && isoTime(last.utcMs));
      points.positionHealth.set(health);
      const words = last ? `The last position of ${id} is from ${isoTime(last.utcMs)}` : null;
      stale.set(isUsed && health === 'stale' ? words : null);
    },
    remove() {
      context.points.remove(`targets.${id}`);
      stale.remove();
    },
  };
}

/** The targets whose positions are sent to the station, with their command, points and alarms. */
export class MovingTargets {
  private readonly views = new Map<ReportedTarget, PositionView>();

  constructor(
    private readonly set: TargetSet,
    private readonly context: Context,
    private readonly isUsed: (id: string) => boolean,
  ) {
    this.follow();
    set.changes.add(() => this.follow());
    context.gate.register({
      type: 'move-target',
      summary: 'Say where a moving target is',
      says: ({ target, latitudeDeg, longitudeDeg, altitudeM }) =>
        `placed ${target} at ${latitudeDeg}°, ${longitudeDeg}° and ${altitudeM} m`,
      streamed: true,
      fields: {
        target: idSchema,
        ...placeShape,
        time: z.string().max(64).optional().describe('When it was there; by default now'),
      },
      run: ({ target: id, latitudeDeg, longitudeDeg, altitudeM, time }) => {
        const { target } = set.directory.get(id);
        if (!(target instanceof ReportedTarget)) {
          throw new BoresightError('refused', `${id} does not move; declare it with moving: true`);
        }
        if (latitudeDeg === 0 && longitudeDeg === 0) {
          throw new BoresightError('invalid', '0°, 0° is what a receiver with no fix sends');
        }
        target.report({ latitudeDeg, longitudeDeg, altitudeM, utcMs: this.timeOf(time, target) });
        this.views.get(target)?.show(isUsed(id));
      },
    });
  }

  show(): void {
    for (const [{ name }, view] of this.views) view.show(this.isUsed(name));
  }

  private timeOf(time: string | undefined, { last }: ReportedTarget): number {
    const nowUtcMs = this.context.clock.utcMs();
    if (time === undefined) return nowUtcMs;
    const utcMs = parseUtc(time);
    if (utcMs === null) throw new BoresightError('invalid', 'time: give an ISO 8601 time');
    if (utcMs > nowUtcMs + MOST_AHEAD_MS) {
      throw new BoresightError('invalid', `time: this is later than now, ${isoTime(nowUtcMs)}`);
    }
    // After the clock has stepped back, the last position itself lies ahead, and must give way.
    if (last && utcMs < last.utcMs && last.utcMs <= nowUtcMs + MOST_AHEAD_MS) {
      throw new BoresightError('refused', `a later position is known, from ${isoTime(last.utcMs)}`);
    }
    return utcMs;
  }

  private follow(): void {
    const { members } = this.set;
    for (const [target, view] of this.views) {
      if (members.get(target.name)?.target === target) continue;
      view.remove();
      this.views.delete(target);
    }
    for (const { target } of members.values()) {
      if (!(target instanceof ReportedTarget) || this.views.has(target)) continue;
      this.views.set(target, viewPosition(target, this.context));
    }
  }
}
