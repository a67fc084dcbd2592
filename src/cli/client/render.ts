import type { AlarmView, Json, PointTree, Snapshot, StationState } from '../../api/types.js';
import { formatTable } from '../output.js';
import { noticesOf } from './notices.js';

export interface RenderOptions {
  /** Colour the lines that need attention. */
  readonly colour?: boolean;
}

const UNKNOWN = '-';
const RED = '31';
const YELLOW = '33';

export function formatValue(value: Json | undefined): string {
  if (value === null || value === undefined) return UNKNOWN;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return String(Number(value.toFixed(4)));
  if (typeof value === 'string') return value;
  if (!Array.isArray(value)) return JSON.stringify(value);
  return value.length === 0 ? 'none' : value.map(formatValue).join(', ');
}

const fixed = (value: Json | undefined, decimals: number, width: number): string =>
  (typeof value === 'number' ? value.toFixed(decimals) : UNKNOWN).padStart(width);

const utcText = (time: string): string => time.replace(/T(.{8}).*/, ' $1 UTC');

interface Row {
  readonly cells: readonly string[];
  readonly colour?: string;
}

function section(heading: readonly string[], rows: readonly Row[], options: RenderOptions): string {
  if (rows.length === 0) return '';
  const colours = ['1', ...rows.map((row) => row.colour)];
  return formatTable([heading, ...rows.map((row) => row.cells)])
    .split('\n')
    .map((line, at) =>
      options.colour && colours[at] ? `\x1b[${colours[at]}m${line}\x1b[0m` : line,
    )
    .join('\n');
}

/** "tracking" alone would read as all being well. */
export const phaseText = ({ phase, basis }: Readonly<Record<string, Json | undefined>>): string =>
  formatValue(phase) + (basis === 'doubted' ? ' (in doubt)' : '');

const antennaRow = ([id, antenna]: [string, PointTree]): Row => ({
  cells: [
    id,
    formatValue(antenna.mode),
    phaseText(antenna),
    formatValue(antenna.target),
    fixed(antenna.azDeg, 3, 7),
    fixed(antenna.elDeg, 3, 7),
    fixed(antenna.levelDbm, 1, 6),
    formatValue(antenna.locked),
  ],
  colour: antenna.phase === 'fault' || antenna.basis === 'doubted' ? RED : undefined,
});

const chainRow = ([id, { state, transmitting, inhibits }]: [string, PointTree]): Row => ({
  cells: [id, formatValue(transmitting), formatValue(state ?? ''), formatValue(inhibits)],
  colour: state === 'lost' ? RED : transmitting === true ? YELLOW : undefined,
});

const serviceRows = (state: Snapshot): Row[] =>
  Object.entries((state as unknown as StationState).services ?? {})
    .filter(([, service]) => service.state !== 'off')
    .map(([id, service]) => ({
      cells: [id, service.state ?? '', service.booking ?? '', service.reason ?? ''],
      colour: service.state === 'failed' ? RED : undefined,
    }));

function platformRows(state: Snapshot): Row[] {
  const { platform } = state as unknown as StationState;
  if (!platform) return [];
  const cells = [
    platform.parked ? 'parked' : 'under way',
    fixed(platform.latitudeDeg, 4, 9),
    fixed(platform.longitudeDeg, 4, 10),
    fixed(platform.speedMS, 1, 5),
    fixed(platform.headingDeg, 1, 8),
    fixed(platform.pitchDeg, 1, 6),
    fixed(platform.rollDeg, 1, 5),
  ];
  return [{ cells, colour: platform.problem ? RED : undefined }];
}

const hookRows = (state: Snapshot): Row[] =>
  Object.entries((state as unknown as StationState).station.hooks ?? {}).map(
    ([id, { running, lastEnded, lastResult }]) => ({
      cells: [
        id,
        formatValue(running),
        lastEnded ? utcText(lastEnded) : UNKNOWN,
        formatValue(lastResult),
      ],
      colour: (lastResult ?? 'ok') === 'ok' ? undefined : YELLOW,
    }),
  );

const noticeRows = (state: Snapshot): Row[] =>
  [...noticesOf(state as unknown as StationState)].map(({ subject, text, urgent }) => ({
    cells: [subject, text],
    colour: urgent ? RED : undefined,
  }));

const deviceRow = ([id, { online }]: [string, PointTree]): Row => ({
  cells: [id, online === true ? 'online' : 'offline'],
  colour: online === true ? undefined : RED,
});

function alarmRow({ id, severity, active, acknowledged, shelvedUntil, message }: AlarmView): Row {
  const state = [
    active ? 'active' : 'cleared',
    acknowledged && 'acknowledged',
    shelvedUntil && 'shelved',
  ];
  const colour = severity === 'critical' || severity === 'major' ? RED : YELLOW;
  return {
    cells: [id, severity, state.filter(Boolean).join(', '), message],
    colour: active ? colour : undefined,
  };
}

export function renderAlarms(alarms: readonly AlarmView[], options: RenderOptions = {}): string {
  return (
    section(['ALARM', 'SEVERITY', 'STATE', 'MESSAGE'], alarms.map(alarmRow), options) ||
    'No alarms.'
  );
}

/** The station at a glance, as lines of text with no final line end. */
export function renderSnapshot(state: Snapshot, options: RenderOptions = {}): string {
  const antennaHeading = [
    'ANTENNA',
    'MODE',
    'PHASE',
    'TARGET',
    '    AZ°',
    '    EL°',
    '   dBm',
    'LOCK',
  ];
  return [
    formatTable([[state.station.id, utcText(state.station.time)]]),
    section(
      ['PLATFORM', 'LATITUDE°', 'LONGITUDE°', '  m/s', 'HEADING°', 'PITCH°', 'ROLL°'],
      platformRows(state),
      options,
    ),
    section(antennaHeading, Object.entries(state.antennas).map(antennaRow), options),
    section(
      ['CHAIN', 'TRANSMITTING', 'STATE', 'INHIBITS'],
      Object.entries(state.chains).map(chainRow),
      options,
    ),
    section(['SERVICE', 'STATE', 'BOOKING', 'WHY'], serviceRows(state), options),
    section(['HOOK', 'RUNNING', 'LAST ENDED', 'RESULT'], hookRows(state), options),
    section(['ABOUT', 'NOTE'], noticeRows(state), options),
    section(['DEVICE', 'STATE'], Object.entries(state.devices).map(deviceRow), options),
    renderAlarms(state.alarms, options),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Replaces what the terminal shows, without flicker. What does not fit is cut off. */
export function redraw(text: string, out: NodeJS.WriteStream = process.stdout): void {
  const lines = text.split('\n').slice(0, (out.rows || Infinity) - 1);
  const [noWrap, wrap, home, clearRight, clearBelow] = ['?7l', '?7h', 'H', 'K', 'J'].map(
    (code) => `\x1b[${code}`,
  );
  out.write(
    `${noWrap}${home}${lines.map((line) => `${line}${clearRight}\n`).join('')}${clearBelow}${wrap}`,
  );
}

export const wantsColour = (): boolean => process.stdout.isTTY && process.stdout.hasColors();
