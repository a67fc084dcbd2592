import { isoTime } from '../core/clock.js';
import { DAY_MS } from '../sky/time.js';
import type { Context } from './context.js';
import type { Follower } from './follower.js';

const POINTS = {
  name: { label: 'Object', type: 'text' },
  sat: { label: 'Catalogue number', type: 'number' },
  elementsEpoch: { label: 'Epoch of elements', type: 'text' },
  elementsAgeDays: { label: 'Age of elements', type: 'number', unit: 'd' },
  elementsHealth: { label: 'State of elements', type: 'text', choices: ['fresh', 'old', 'stale'] },
} as const;

export interface ElementsView {
  show(): void;
  remove(): void;
}

/** The points and alarms of a target that has elements. */
export function viewElements(follower: Follower, context: Context): ElementsView {
  const id = follower.name;
  const points = context.points.defineAll(`targets.${id}`, POINTS);
  const old = context.alarms.define({
    id: `${id}.elements-old`,
    severity: 'warning',
    action: 'Supply newer orbit data, or check the clock. Stale elements cannot point a carrier.',
  });
  const unread = context.alarms.define({
    id: `${id}.elements-unread`,
    severity: 'minor',
    action: 'Correct the file or the feed. The last good elements stay in use.',
  });
  return {
    show() {
      const utcMs = context.clock.utcMs();
      const status = follower.elementsAt(utcMs);
      points.name.set(follower.entry?.name);
      points.sat.set(follower.entry?.sat);
      points.elementsEpoch.set(status && isoTime(status.epochUtcMs));
      points.elementsAgeDays.set(
        status && Math.round((100 * (utcMs - status.epochUtcMs)) / DAY_MS) / 100,
      );
      points.elementsHealth.set(status?.health);
      unread.set(follower.problem);
      if (!status || status.health === 'fresh') old.set(null);
      else if (follower.spans) {
        old.set(`The data of ${id} ${status.health === 'old' ? 'runs out soon' : 'has run out'}`);
      } else {
        const date = isoTime(status.epochUtcMs).slice(0, 10);
        const health = status.epochUtcMs > utcMs ? 'too far ahead' : status.health;
        old.set(`The elements of ${id} are ${health}: their epoch is ${date}`);
      }
    },
    remove() {
      context.points.remove(`targets.${id}`);
      old.remove();
      unread.remove();
    },
  };
}
