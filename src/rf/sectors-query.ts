import type { Context } from './context.js';
import type { Sector } from './transmit/config.js';

export type SectorView = Sector & { readonly chain: string; readonly antenna: string };

export function addSectorsQuery(context: Context): void {
  context.addQuery({
    name: 'forbidden-sectors',
    summary: 'Where each chain may not radiate; on a platform, from the bow and the deck',
    fields: {},
    run: (): SectorView[] =>
      Object.entries(context.config.chains).flatMap(([chain, { antenna, forbiddenSectors }]) =>
        forbiddenSectors.map((sector) => ({ chain, antenna, ...sector })),
      ),
  });
}
