import { type Cancel, every } from '../core/clock.js';
import type { Daemon } from '../daemon/serve.js';
import type { JournalEntry } from '../station/journal.js';
import { redraw, renderSnapshot, wantsColour } from './client/render.js';
import { formatTable, print } from './output.js';

const RECENT_ENTRIES = 6;

const lineOf = ({ time, subject, message }: JournalEntry): string =>
  formatTable([[time.slice(11, 19), subject, message.replace(`${subject}: `, '')]]);

/** A live screen on a terminal; elsewhere, a line for each event and change of phase. */
export function showDemo({ station, httpUrl, mqttUrl }: Daemon): Cancel {
  const heading = [
    `A simulated station is running. Console: ${httpUrl}  MQTT: ${mqttUrl}`,
    'Ctrl-C ends it.',
  ].join('\n');
  if (process.stdout.isTTY) {
    let recent: string[] = [];
    station.journal.onEntry((entry) => {
      recent = [...recent, lineOf(entry)].slice(-RECENT_ENTRIES);
    });
    return every(station.clock, 250, () => {
      const state = renderSnapshot(station.snapshot(), { colour: wantsColour() });
      redraw([heading, state, recent.join('\n')].join('\n\n'));
    });
  }
  print(heading);
  station.journal.onEntry((entry) => print(lineOf(entry)));
  const shown = new Map<string, string>();
  return station.onTick(() => {
    for (const { id, controller } of station.antennas.all()) {
      const { mode, phase, locked } = controller.status;
      const message = `${mode}: ${phase}${locked ? ', locked' : ''}`;
      if (shown.get(id) === message) continue;
      shown.set(id, message);
      const { time } = station.snapshot().station;
      print(lineOf({ time, kind: 'event', type: 'phase', subject: id, message }));
    }
  });
}
