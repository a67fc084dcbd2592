import { resolve } from 'node:path';
import { BoresightError } from '../core/errors.js';
import { Catalogue } from './catalogue.js';
import { bodyTarget, starTarget } from './celestial.js';
import { geoTarget } from './geo.js';
import { orbitTarget } from './orbit-data.js';
import { placeLook, ReportedTarget } from './reported.js';
import type { TargetSpec } from './target-spec.js';
import { fixedTarget, type Site, type Target, timelessTarget } from './target.js';

type Key = keyof TargetSpec;

const FORMS: readonly { needs: readonly Key[]; may?: readonly Key[] }[] = [
  { needs: ['geoLongitudeDeg'] },
  { needs: ['elements'], may: ['sat', 'staleAfterDays'] },
  { needs: ['azDeg', 'elDeg'] },
  { needs: ['body'] },
  { needs: ['raDeg', 'decDeg'] },
  { needs: ['latitudeDeg', 'longitudeDeg', 'altitudeM'] },
  { needs: ['moving'], may: ['staleAfterS'] },
];

/** Throws unless the spec says where the target is in exactly one way. */
export function checkTargetSpec(spec: TargetSpec): void {
  const givenOf = ({ needs, may = [] }: (typeof FORMS)[number]): Key[] =>
    [...needs, ...may].filter((key) => spec[key] !== undefined);
  const [form, other] = FORMS.filter((each) => givenOf(each).length > 0);
  if (!form) {
    const ways = FORMS.map(({ needs }) => needs.join(' with ')).join(', ');
    throw new BoresightError('invalid', `say where the target is, by one of: ${ways}`);
  }
  const [given] = givenOf(form);
  if (other) {
    const problem = `${given} and ${givenOf(other)[0]} do not go together; remove one`;
    throw new BoresightError('invalid', problem);
  }
  const missing = form.needs.find((key) => spec[key] === undefined);
  if (missing) throw new BoresightError('invalid', `${given} needs ${missing} too; add it`);
}

/** A file that the spec names is read once, now. */
export function createTarget(name: string, spec: TargetSpec, site: Site, baseDir: string): Target {
  checkTargetSpec(spec);
  if (spec.elements !== undefined) {
    const { data } = Catalogue.read(resolve(baseDir, spec.elements)).select(spec.sat);
    return orbitTarget(name, site, data, spec.staleAfterDays);
  }
  if (spec.geoLongitudeDeg !== undefined) return geoTarget(name, site, spec.geoLongitudeDeg);
  if (spec.body !== undefined) return bodyTarget(name, site, spec.body);
  if (spec.raDeg !== undefined) return starTarget(name, site, spec.raDeg, spec.decDeg as number);
  if (spec.moving) return new ReportedTarget(name, site, spec.staleAfterS);
  if (spec.latitudeDeg !== undefined) {
    return timelessTarget(name, 'fixed', (utcMs) => placeLook(site, spec as Site, utcMs), true);
  }
  return fixedTarget(name, { azDeg: spec.azDeg as number, elDeg: spec.elDeg as number });
}
