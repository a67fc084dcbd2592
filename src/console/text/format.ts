import type { Json, PointSpec } from '../../api/types.js';

export const UNKNOWN = '—';

const DECIMALS_BY_UNIT: Readonly<Record<string, number>> = {
  '°': 3,
  dB: 1,
  dBm: 1,
  dBW: 1,
  MHz: 3,
  Hz: 0,
  '°C': 1,
  'm/s': 1,
  km: 1,
  'km/s': 3,
  mA: 0,
  ms: 0,
  s: 0,
  m: 0,
  MB: 0,
};

const ACRONYMS = /\b(rf|lnb|eirp|vswr|gnss|aos|los|epsd|hpa|buc)\b/g;
const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

/** With a true minus sign, which is as wide as a digit, and never minus zero. */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value == null || !Number.isFinite(value)) return UNKNOWN;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits;
}

export function quantity(value: number | null | undefined, decimals: number, unit = ''): string {
  const digits = fixed(value, decimals);
  if (digits === UNKNOWN || unit === '') return digits;
  return /^°(\/s)?$/.test(unit) ? digits + unit : `${digits}\u00a0${unit}`;
}

/** Enough to show a hundredth of the beam. */
export const angleDecimals = (beamwidthDeg: number): number =>
  beamwidthDeg < 1 ? 3 : beamwidthDeg < 10 ? 2 : 1;

/** `beacon-lost` as `Beacon lost`. */
export function words(name: string | null | undefined): string {
  if (!name) return UNKNOWN;
  return capital(name.replaceAll('-', ' ').replace(ACRONYMS, (word) => word.toUpperCase()));
}

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** With a capital and a full stop. */
export const sentence = (text: string): string => capital(text).replace(/(?<![.!?])$/, '.');

const iso = (time: string | number): string => new Date(time).toISOString();
export const dateOf = (time: string | number): string => iso(time).slice(0, 10);
export const timeOf = (time: string | number): string => iso(time).slice(11, 19);
export const minuteOf = (time: string | number): string => iso(time).slice(11, 16);
export const dateTimeOf = (time: string | number): string => `${dateOf(time)} ${timeOf(time)}`;

/** The date is left out when it is today's. */
export const whenOf = (time: string, nowMs: number): string =>
  dateOf(time) === dateOf(nowMs) ? timeOf(time) : dateTimeOf(time);

export function duration(spanMs: number): string {
  const seconds = Math.max(0, Math.round(spanMs / 1000));
  const pair = (size: number, unit: string, smallSize: number, smallUnit: string): string => {
    const small = String(Math.floor((seconds % size) / smallSize)).padStart(2, '0');
    return `${Math.floor(seconds / size)}\u00a0${unit} ${small}\u00a0${smallUnit}`;
  };
  if (seconds < 60) return `${seconds}\u00a0s`;
  if (seconds < 3600) return pair(60, 'min', 1, 's');
  return seconds < 86_400 ? pair(3600, 'h', 60, 'min') : pair(86_400, 'd', 3600, 'h');
}

/** The same for every value of a point where its spec allows, so that digits stay in place. */
export function decimalsOf({ step, unit = '' }: PointSpec, value: number): number {
  if (step) return Math.min(4, (String(Number(step.toFixed(6))).split('.')[1] ?? '').length);
  return DECIMALS_BY_UNIT[unit] ?? (Number.isInteger(value) ? 0 : 2);
}

/** Any point's value as text. */
export function pointText(spec: PointSpec, value: Json): string {
  if (value === null) return UNKNOWN;
  if (typeof value === 'number') return quantity(value, decimalsOf(spec, value), spec.unit);
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value !== 'string') return JSON.stringify(value);
  if (ISO_TIME.test(value) && !Number.isNaN(Date.parse(value))) return `${dateTimeOf(value)} UTC`;
  return value === '' ? 'None' : value;
}
