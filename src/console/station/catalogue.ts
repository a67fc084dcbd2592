import type { AntennaSetup, PointView, PointsResponse, Role } from '../../api/types.js';
import { usePart } from './cell.js';
import { get } from './http.js';
import { type Catalogue, catalogue } from './store.js';

interface OpenApi {
  readonly info: { readonly version: string };
  readonly paths: object;
  readonly components: { readonly schemas: Record<string, { 'x-role'?: Role }> };
}

const COMMAND = 'command-';

export async function readCatalogue(): Promise<Catalogue> {
  const [api, antennas, { points }] = await Promise.all([
    get<OpenApi>('openapi.json'),
    get<AntennaSetup[]>('antennas'),
    get<PointsResponse>('points'),
  ]);
  const commands = Object.entries(api.components.schemas)
    .filter(([name]) => name.startsWith(COMMAND))
    .map(([name, schema]) => [name.slice(COMMAND.length), schema['x-role'] ?? 'operator'] as const);
  return {
    version: api.info.version,
    queries: new Set(Object.keys(api.paths).map((path) => path.replace('/api/v1/', ''))),
    commands: new Map(commands),
    antennas,
    points,
  };
}

export const useOffers = (query: string): boolean =>
  usePart(catalogue, ({ queries }) => queries.has(query));

export const useSetups = (): readonly AntennaSetup[] =>
  usePart(catalogue, ({ antennas }) => antennas);

/** False for a fixed antenna, and for one that another controller steers. */
export const isDriven = ({ fixedOn, steering }: AntennaSetup): boolean =>
  fixedOn === undefined && steering !== 'external';

export const useDrivenSetups = (): AntennaSetup[] => useSetups().filter(isDriven);

export const usePoints = (prefix = ''): PointView[] =>
  usePart(catalogue, ({ points }) => points).filter(({ name }) => name.startsWith(prefix));
