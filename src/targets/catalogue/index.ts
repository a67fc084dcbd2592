import type { Context } from '../context.js';
import type { TargetSet } from '../target-set.js';
import { keepPastedTexts } from './pasted.js';

/** An entry in the answer to the `catalogue` query. */
export type CatalogueSource = {
  readonly source: string;
  /** The file or the URL; `null` for a pasted text. */
  readonly location: string | null;
  readonly objects: number;
  readonly problem: string | null;
};

/** Fills the catalogue from its sources. It returns the function that brings their alarms up to date. */
export function openCatalogue(set: TargetSet, context: Context): () => void {
  const { catalogue } = set;
  const alarms = Object.entries(context.config.catalogue).map(([id, location]) => {
    const shelf = catalogue.addShelf(id);
    set.addCatalogueSource(shelf, location);
    if (shelf.problem) context.warn(`catalogue.${id}: ${shelf.problem}`);
    const alarm = context.alarms.define({
      id: `catalogue-${id}.elements-unread`,
      severity: 'minor',
      action: 'Correct the file or the feed. The objects that it last gave stay in use.',
    });
    return () => alarm.set(shelf.problem);
  });
  keepPastedTexts(catalogue, context);
  context.addQuery({
    name: 'catalogue',
    summary: "The sources of the station's catalogue, and how many objects each has",
    fields: {},
    run: () =>
      [...catalogue.shelves.values()].map(({ id, index, problem }): CatalogueSource => {
        const location = set.catalogueSources.get(id)?.source.label ?? null;
        return { source: id, location, objects: index?.sats.length ?? 0, problem };
      }),
  });
  return () => alarms.forEach((show) => show());
}
