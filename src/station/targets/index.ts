import { BoresightError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../core/text.js';
import { underKey } from '../../core/validate.js';
import { createTarget } from '../../sky/create-target.js';
import type { Directory, StationContext, StationPart, StationTarget } from '../types.js';

export function createTargets(context: StationContext): Directory<StationTarget> & StationPart {
  const targets = new Map<string, StationTarget>();
  for (const [id, config] of Object.entries(context.config.targets)) {
    const target = underKey(['targets', id], () =>
      createTarget(id, config, context.site, context.baseDir),
    );
    targets.set(id, { id, config, target });
  }
  return {
    has: (id) => targets.has(id),
    all: () => [...targets.values()],
    get(id) {
      const found = targets.get(id);
      if (found) return found;
      const remedy = suggest(id, [...targets.keys()]);
      throw new BoresightError('not-found', `no target ${quote(id)}; ${remedy}`);
    },
  };
}
