import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BookingView } from '../../../api/types.js';
import { BookingRow } from './row.js';

const ROWS_A_PAGE = 30;

export function BookingList({ bookings }: { bookings: readonly BookingView[] }): VNode {
  const [count, setCount] = useState(ROWS_A_PAGE);
  return (
    <>
      <ul class="rows bookings">
        {bookings.slice(0, count).map((booking) => (
          <BookingRow key={booking.id} booking={booking} />
        ))}
      </ul>
      {bookings.length > count && (
        <button type="button" class="small" onClick={() => setCount(4 * count)}>
          Show more of the {bookings.length}
        </button>
      )}
    </>
  );
}
