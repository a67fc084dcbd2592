import { until } from './program.js';

/** A running daemon, over its HTTP API. */
export function client({ url }) {
  const get = async (path) => (await fetch(`${url}/api/v1/${path}`)).json();
  const send = async (command) => {
    const body = JSON.stringify(command);
    const headers = { 'content-type': 'application/json' };
    return (await fetch(`${url}/api/v1/commands`, { method: 'POST', headers, body })).json();
  };
  const alarms = async () => (await get('state')).alarms.filter(({ active }) => active);
  return {
    get,
    send,
    alarm: (id) => until(id, async () => (await alarms()).find((alarm) => alarm.id === id)),
    alarmIds: async () => (await alarms()).map(({ id }) => id),
    /** Waits for the antenna `dish` to be so, and gives its state. */
    dish: (test = () => true, limitMs = undefined) =>
      until(
        String(test),
        async () => {
          const { dish } = (await get('state')).antennas;
          return test(dish) && dish;
        },
        limitMs,
      ),
  };
}
