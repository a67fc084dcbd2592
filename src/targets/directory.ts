import { BoresightError } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { quote } from '../core/text.js';
import type { Directory } from '../station/types.js';
import { idOf, type StationCatalogue } from './catalogue/station-catalogue.js';
import type { UndeclaredTargets } from './catalogue/undeclared.js';
import type { Orbiter, StationTarget } from './interface.js';
import type { Member } from './member.js';

interface Known {
  readonly members: ReadonlyMap<string, Member>;
  readonly undeclared: UndeclaredTargets;
  readonly catalogue: StationCatalogue;
}

/** The declared targets by their ids, and behind them the catalogue by its names and numbers. */
export function targetDirectory({
  members,
  undeclared,
  catalogue,
}: Known): Directory<StationTarget> {
  return {
    has: (text) => members.has(text) || !(undeclared.find(text) instanceof BoresightError),
    all: () => [...members.values(), ...undeclared.inUse],
    get(text) {
      const found = members.get(text) ?? undeclared.find(text);
      if (!(found instanceof BoresightError)) return found;
      if (found.code !== 'not-found') throw found;
      const hints = [suggest(text, [...members.keys()])];
      if (catalogue.shelves.size > 0) hints.splice(0, members.size > 0 ? 0 : 1, found.message);
      throw new BoresightError(
        'not-found',
        `there is no target ${quote(text)}; ${hints.join('; ')}`,
      );
    },
  };
}

export function* orbitersOf({ members, catalogue }: Known): Generator<Orbiter> {
  const declared = new Set<number | null>();
  for (const { id, follower } of [...members.values()]) {
    if (follower?.entry?.data.kind !== 'mean-elements') continue;
    const { sat, name, data } = follower.entry;
    declared.add(sat);
    yield { id, name, declared: true, elements: data };
  }
  for (const entry of catalogue.objects()) {
    const { sat, name, data } = entry;
    if (data.kind !== 'mean-elements' || (sat !== null && declared.has(sat))) continue;
    yield { id: idOf(entry), name, declared: false, elements: data };
  }
}
