import { BoresightError } from '../core/errors.js';
import { parseDecimal } from '../core/text.js';
import type { Site } from './target.js';

const LOCATOR = /^[A-R]{2}\d\d(?:[A-X]{2}(?:\d\d(?:[A-X]{2})?)?)?$/i;
/** Into how many parts each pair of a locator's characters divides the one before. */
const DIVISIONS = [18, 10, 24, 10, 24];

const RANGES = [
  ['latitude', -90, 90],
  ['longitude', -180, 360],
  ['altitude in metres', -500, 9000],
] as const;

/** The middle of a Maidenhead square such as JN58 or JN58td, at sea level; else `null`. */
function locatorSite(text: string): Site | null {
  const locator = text.trim();
  if (!LOCATOR.test(locator)) return null;
  const place = (at: number): number => {
    const value = parseInt(locator.charAt(at), 36);
    return value < 10 ? value : value - 10;
  };
  let size = 1;
  let east = 0;
  let north = 0;
  for (let at = 0; at < locator.length; at += 2) {
    size /= DIVISIONS[at / 2] as number;
    east += size * place(at);
    north += size * place(at + 1);
  }
  return {
    latitudeDeg: 180 * (north + size / 2) - 90,
    longitudeDeg: 360 * (east + size / 2) - 180,
    altitudeM: 0,
  };
}

/** Latitude and longitude, or a locator, and then perhaps the altitude. Throws with the cause. */
export function parseSiteText(text: string): Site {
  const [first = '', ...rest] = text.split(text.includes(';') ? ';' : ',');
  const square = locatorSite(first);
  const parts = square ? [`${square.latitudeDeg}`, `${square.longitudeDeg}`] : [first];
  parts.push(...rest);
  // As in `48,73 21,25`, whose commas are decimal ones.
  const isSpaced = /\d\s+-?\d/.test(text);
  if (isSpaced || parts.length < 2 || parts.length > RANGES.length) {
    throw new BoresightError(
      'invalid',
      'Give latitude, longitude and altitude in metres, as in 48.73,21.25,210, with decimal points; or a locator, as in KN08or.',
    );
  }
  const [latitudeDeg = 0, longitudeDeg = 0, altitudeM = 0] = parts.map((part, index) => {
    const [name, min, max] = RANGES[index] as (typeof RANGES)[number];
    const value = parseDecimal(part);
    if (value !== null && value >= min && value <= max) return value;
    throw new BoresightError('invalid', `The ${name} must be a number from ${min} to ${max}.`);
  });
  return { latitudeDeg, longitudeDeg, altitudeM };
}
