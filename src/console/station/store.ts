import type {
  AntennaSetup,
  JournalEntry,
  PointView,
  Role,
  SessionResponse,
  StationState,
} from '../../api/types.js';
import { Cell, usePart } from './cell.js';

export type Link =
  | { readonly is: 'starting' | 'live' | 'logged-out' }
  | { readonly is: 'lost'; readonly lastHeard: string | null; readonly why: string | null };

/** What the station offers. It changes only with its config. */
export interface Catalogue {
  readonly version: string;
  readonly queries: ReadonlySet<string>;
  /** The role that each command needs. */
  readonly commands: ReadonlyMap<string, Role>;
  readonly antennas: readonly AntennaSetup[];
  readonly points: readonly PointView[];
}

export const link = new Cell<Link>({ is: 'starting' });
export const session = new Cell<SessionResponse>({ user: null, via: null });

export const station = new Cell<StationState>({
  station: { id: '', time: null },
  antennas: {},
  devices: {},
  chains: {},
  alarms: [],
});

export const catalogue = new Cell<Catalogue>({
  version: '',
  queries: new Set(),
  commands: new Map(),
  antennas: [],
  points: [],
});

export const latestEntry = new Cell<JournalEntry | null>(null);

let heard = { utcMs: Date.now(), atMs: performance.now() };

export function syncClock(time: string): void {
  heard = { utcMs: Date.parse(time), atMs: performance.now() };
}

/** The station's time: the browser's own clock may be wrong. */
export const stationUtcMs = (): number => heard.utcMs + performance.now() - heard.atMs;

export const useStation = <Part>(choose: (state: StationState) => Part): Part =>
  usePart(station, choose);

export const useLive = (): boolean => usePart(link, ({ is }) => is === 'live');

export const useOnPlatform = (): boolean => useStation(({ platform }) => platform !== undefined);

export function useIds(group: 'antennas' | 'chains' | 'devices' | 'redundancy'): string[] {
  const ids = useStation((state) => Object.keys(state[group] ?? {}).join());
  return ids === '' ? [] : ids.split(',');
}

/** The chains that radiate, of one antenna or of all, as a list in words. */
export const useRadiating = (antenna?: string): string =>
  useStation(({ chains }) =>
    Object.entries(chains)
      .filter(([, chain]) => chain.transmitting && chain.antenna === (antenna ?? chain.antenna))
      .map(([id]) => id)
      .join(', '),
  );

/** The station's time in steps of `everyMs`; it stands still while the connection is down. */
export function useNow(everyMs = 1000): number {
  return useStation(() => Math.floor(heard.utcMs / everyMs) * everyMs);
}
