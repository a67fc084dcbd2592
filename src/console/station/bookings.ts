import type { BookingView, ScheduledPass, ServiceView } from '../../api/types.js';
import type { Condition } from '../text/conditions.js';
import { type Query, useQuery } from './queries.js';
import { useStation } from './store.js';

export const useServices = (): Query<ServiceView[]> =>
  useQuery('services', {}, { after: /^service-(save|remove)|^lined-up|reload/ });

/** What stands in a booking's way may change with any command, so it is also asked for regularly. */
export const useBookings = (): Query<BookingView[]> =>
  useQuery(
    'bookings',
    {},
    { everyMs: 5000, after: /book|schedule|^service-|^(track|stop|reset|transmit)$/ },
  );

export const isLive = ({ status }: BookingView): boolean =>
  status === 'scheduled' || status === 'active';

/** What a pass whose time has come is really doing; `null` before that time. */
export function usePassNow(
  { antenna, target, aos, tracked }: ScheduledPass,
  nowMs: number,
): Condition | null {
  const isTracked = useStation(({ antennas }) => antennas[antenna]?.target === target);
  const state = useStation(({ antennas }) => antennas[antenna]?.scheduleState);
  if (Date.parse(aos) > nowMs || tracked.length === 0) return null;
  if (isTracked) return { tone: 'busy', word: 'Now' };
  if (state === 'paused') return { tone: 'caution', word: 'Paused' };
  if (state === 'yielding') return { tone: 'caution', word: 'Skipped' };
  const isDue = tracked.some(({ from, to }) => Date.parse(from) <= nowMs && nowMs < Date.parse(to));
  return isDue ? { tone: 'caution', word: 'Not tracked' } : { tone: 'rest', word: 'Gives way' };
}
