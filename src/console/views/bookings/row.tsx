import type { VNode } from 'preact';
import type { BookingView } from '../../../api/types.js';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { Status, Why } from '../../parts/status.js';
import { isLive } from '../../station/bookings.js';
import { useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { dateOf, duration, timeOf } from '../../text/format.js';
import { bookingCondition } from '../../text/services.js';
import './bookings.css';

const EXTENSION_MINUTES = 5;

/** Seconds are shown only where a booking has them. */
const clock = (time: string): string => timeOf(time).replace(/:00$/, '');

export function BookingRow({ booking }: { booking: BookingView }): VNode {
  const sender = useSender();
  const { id, service, target, antenna, from, to, owner, note, series, status } = booking;
  const name = useStation(({ services }) => services?.[service ?? '']?.name) ?? service;
  const condition = bookingCondition(booking);
  const what = `${name ?? target} at ${dateOf(from)} ${clock(from)}`;
  const ending = status === 'active' ? ' It is under way, and ends at once.' : '';
  const later = new Date(Date.parse(to) + 60_000 * EXTENSION_MINUTES).toISOString();
  return (
    <li aria-label={`Booking ${id}`}>
      <span class="booking-when">
        <b>
          {clock(from)} – {clock(to)}
        </b>
        <small>
          {dateOf(from)}, {duration(Date.parse(to) - Date.parse(from))}
        </small>
      </span>
      <span class="booking-what">
        <b>{name ?? target}</b>
        <small>
          {service === null ? 'Pointing only' : target} on {antenna} · {id}
          {owner !== null && ` · ${owner}`}
        </small>
        {note !== null && <small>{note}</small>}
      </span>
      <span class="booking-status">
        <Status {...condition} />
      </span>
      {isLive(booking) && (
        <span class="buttons">
          <Action
            by={sender}
            class="small"
            command={{ type: 'extend-booking', booking: id, to: later }}
          >
            Extend {EXTENSION_MINUTES} min
          </Action>
          <ConfirmedAction
            by={sender}
            class="small"
            command={{ type: 'cancel-booking', booking: id }}
            question={`Cancel the booking of ${what}?${ending}`}
            yes="Cancel the booking"
          >
            Cancel…
          </ConfirmedAction>
          {series !== null && (
            <ConfirmedAction
              by={sender}
              class="small"
              command={{ type: 'cancel-booking', booking: id, series: true }}
              question={`Cancel ${what}, and every later repeat?${ending}`}
              yes="Cancel them"
            >
              Cancel series…
            </ConfirmedAction>
          )}
        </span>
      )}
      <Why {...condition} />
      <Refusal of={sender} />
    </li>
  );
}
