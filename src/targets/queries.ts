import { z } from 'zod';
import { wrap180 } from '../core/angles.js';
import { isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { nextTurn } from '../core/slack.js';
import type { Json } from '../core/values.js';
import { geoLook } from '../sky/geo.js';
import { nextPass } from '../sky/passes.js';
import { refracted } from '../sky/refraction.js';
import type { Look, Target } from '../sky/target.js';
import { DAY_MS, HOUR_MS, parseUtc } from '../sky/time.js';
import { CATALOGUE } from './catalogue/station-catalogue.js';
import type { Context } from './context.js';
import { targetRefSchema } from './interface.js';
import type { Member } from './member.js';
import { MOST_FOUND } from './reading.js';
import type { TargetSet } from './target-set.js';

/** An entry in the answer to the `targets` query. */
export type TargetView = {
  readonly id: string;
  readonly added: boolean;
  readonly motion: Target['motion'];
  /** Its `name` in the config or in `add-target`, or else its id. */
  readonly label: string;
  /** In its orbit data. */
  readonly name: string | null;
  readonly sat: number | null;
  readonly geoLongitudeDeg: number | null;
  readonly look: Pick<Look, 'azDeg' | 'elDeg'> | null;
  readonly problem: string | null;
  readonly elementsAgeDays: number | null;
  readonly elementsHealth: string | null;
};

/** An entry in the answer to `target-search`. */
export type FoundTarget = {
  readonly sat: number | null;
  readonly name: string | null;
  readonly from: string;
  readonly epoch: string;
};

/** An entry in the answer to `target-passes`. */
export type TargetPass = {
  readonly aos: string | null;
  readonly los: string | null;
  readonly maxElDeg: number;
};

const FARTHEST_DAYS = 366;
const MOST_SAMPLES = 2000;
const LOOKS_AT_A_TIME = 50;
const ARC_STEP_DEG = 2;

const isoOrNull = (utcMs: number | null): string | null => (utcMs === null ? null : isoTime(utcMs));

/** Where the antenna would point. */
function apparentLook(target: Target, utcMs: number): Look | null {
  const look = target.lookAt(utcMs);
  return look && !target.apparent ? refracted(look) : look;
}

function describe({ id, config, added, target, follower }: Member, utcMs: number): TargetView {
  const look = apparentLook(target, utcMs);
  const status = target.elementsAt(utcMs);
  return {
    id,
    label: config.name ?? id,
    added,
    motion: target.motion,
    name: follower?.entry?.name ?? null,
    sat: follower?.entry?.sat ?? null,
    geoLongitudeDeg: config.geoLongitudeDeg ?? null,
    look: look && { ...look },
    problem: look ? (follower?.problem ?? null) : target.whyUnknown(utcMs),
    elementsAgeDays: status && (utcMs - status.epochUtcMs) / DAY_MS,
    elementsHealth: status?.health ?? null,
  };
}

export function addTargetQueries(set: TargetSet, context: Context): void {
  const { clock, site } = context;
  const time = z.string().max(64).optional();
  const timeOf = (key: string, text: string | undefined, otherwise: number): number => {
    const utcMs = text === undefined ? otherwise : parseUtc(text);
    if (utcMs !== null && Math.abs(utcMs - clock.utcMs()) <= FARTHEST_DAYS * DAY_MS) return utcMs;
    throw new BoresightError('invalid', `${key}: give an ISO 8601 time within a year of now`);
  };

  context.addQuery({
    name: 'targets',
    summary: 'Every target, with where it is now and the age of its elements',
    fields: {},
    async run() {
      const list: TargetView[] = [];
      for (const member of [...set.members.values(), ...set.undeclared.inUse]) {
        if (list.push(describe(member, clock.utcMs())) % LOOKS_AT_A_TIME === 0) {
          await nextTurn();
        }
      }
      return list;
    },
  });

  context.addQuery({
    name: 'target-search',
    summary:
      'Objects in the orbit data of the targets and the catalogue, by number or part of a name',
    fields: { text: z.string().trim().min(1).max(128) },
    async run({ text }) {
      const found = new Map<string | number | null, FoundTarget>();
      for (const { from, source } of set.feeds()) {
        const reading = await source.ask([], text);
        for (const { sat, name, epochUtcMs } of 'found' in reading ? reading.found : []) {
          const key = sat ?? name;
          if (!found.has(key)) found.set(key, { sat, name, from, epoch: isoTime(epochUtcMs) });
        }
      }
      for (const { sat, name, data } of set.catalogue.search(text)) {
        const epoch = isoTime(data.epochUtcMs);
        if (!found.has(sat ?? name)) found.set(sat ?? name, { sat, name, from: CATALOGUE, epoch });
      }
      return [...found.values()].slice(0, MOST_FOUND);
    },
  });

  context.addQuery({
    name: 'target-path',
    summary: "A target's way across the sky; by default for the next hour",
    fields: {
      target: targetRefSchema,
      from: time,
      to: time,
      samples: z.int().min(2).max(MOST_SAMPLES).default(121),
    },
    async run({ target: id, from, to, samples }) {
      const { target } = set.directory.get(id);
      const fromUtcMs = timeOf('from', from, clock.utcMs());
      const spanMs = timeOf('to', to, fromUtcMs + HOUR_MS) - fromUtcMs;
      if (spanMs <= 0) throw new BoresightError('invalid', 'to: must be later than from');
      const path: Json[] = [];
      for (let index = 0; index < samples; index++) {
        if (index % LOOKS_AT_A_TIME === 0) await nextTurn();
        const utcMs = fromUtcMs + (spanMs * index) / (samples - 1);
        const look = apparentLook(target, utcMs);
        if (look) path.push({ time: isoTime(utcMs), azDeg: look.azDeg, elDeg: look.elDeg });
      }
      return path;
    },
  });

  context.addQuery({
    name: 'target-passes',
    summary: "A target's next passes, the present one included",
    fields: {
      target: targetRefSchema,
      count: z.int().min(1).max(100).default(10),
      minElDeg: z.number().min(-90).max(90).default(0),
    },
    async run({ target: id, count, minElDeg }) {
      const { target } = set.directory.get(id);
      const passes: TargetPass[] = [];
      for (let utcMs = clock.utcMs(); passes.length < count; await nextTurn()) {
        const pass = nextPass(target, utcMs, minElDeg);
        if (!pass) break;
        const { aosUtcMs, losUtcMs, maxElDeg } = pass;
        passes.push({ aos: isoOrNull(aosUtcMs), los: isoOrNull(losUtcMs), maxElDeg });
        if (losUtcMs === null) break;
        utcMs = losUtcMs + 1000;
      }
      return passes;
    },
  });

  context.addQuery({
    name: 'geo-arc',
    summary: 'The part of the geostationary arc that is above the horizon, west to east',
    fields: {},
    run() {
      const arc: Json[] = [];
      const westDeg = Math.round(site.longitudeDeg / ARC_STEP_DEG) * ARC_STEP_DEG - 90;
      for (let eastDeg = westDeg; eastDeg <= westDeg + 180; eastDeg += ARC_STEP_DEG) {
        const { azDeg, elDeg } = refracted(geoLook(site, eastDeg));
        if (elDeg >= 0) arc.push({ longitudeDeg: wrap180(eastDeg), azDeg, elDeg });
      }
      return arc;
    },
  });
}
