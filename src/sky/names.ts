import { cleanName, type Identity, parseCatalogueNumber } from './formats/entry.js';

const MOST_LISTED = 10;

export function labelOf({ sat, name }: Identity): string {
  if (sat === null) return name ?? 'the object';
  return name === null ? String(sat) : `${name} (${sat})`;
}

export function listed(entries: readonly Identity[]): string {
  const more = entries.length > MOST_LISTED ? ` and ${entries.length - MOST_LISTED} more` : '';
  return entries.slice(0, MOST_LISTED).map(labelOf).join(', ') + more;
}

const folded = (name: string | null): string => name?.toUpperCase() ?? '';
const words = (name: string): string => ` ${name.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()} `;

/** A name's runs of letters and its numbers, so that AO-7, AO-07 and ao7 are all ` AO 7 `. */
export function spelling(name: string | null): string {
  const plain = folded(name).normalize('NFD').replace(/\p{M}/gu, '');
  const parts = plain.match(/\p{L}+|\p{N}+/gu) ?? [];
  return ` ${parts.map((part) => part.replace(/^0+(?=\d)/, '')).join(' ')} `;
}

function namesHolding<T extends Identity>(entries: readonly T[], text: string): T[] {
  const part = folded(cleanName(text));
  return part === '' ? [] : entries.filter(({ name }) => folded(name).includes(part));
}

/**
 * Ever looser readings of a request. A number is never taken for part of a name. With `wholeWords`,
 * neither is part of a word.
 */
export function* readings<T extends Identity>(
  entries: readonly T[],
  text: string,
  wholeWords = false,
): Generator<T[]> {
  const number = parseCatalogueNumber(text.trim());
  if (number !== null) yield entries.filter(({ sat }) => sat === number);
  const whole = folded(cleanName(text));
  const holding = namesHolding(entries, text);
  yield holding.filter(({ name }) => folded(name) === whole);
  if (number !== null) return;
  // "ISS" means "ISS (ZARYA)" sooner than "SWISSCUBE", and "NOAA 1" never means "NOAA 19".
  const byWord = holding.filter(({ name }) => words(folded(name)).includes(words(whole)));
  const spelt = spelling(text);
  const alike =
    spelt.trim() === '' ? [] : entries.filter(({ name }) => spelling(name).includes(spelt));
  yield alike.filter(({ name }) => spelling(name) === spelt);
  // What stands in brackets is another name of the same object, unlike the DEB of "ISS DEB".
  yield alike.filter(({ name }) => name?.split(/[()[\]]/).some((own) => spelling(own) === spelt));
  yield byWord;
  yield alike;
  if (!wholeWords && !/\d$/.test(whole)) yield holding;
}

/** The objects that fit the strictest reading that any fits. */
export function bestFits<T extends Identity>(
  entries: readonly T[],
  text: string,
  wholeWords = false,
): T[] {
  for (const fits of readings(entries, text, wholeWords)) if (fits.length > 0) return fits;
  return [];
}

/** Every object that fits at all, the best first. */
export function allFits<T extends Identity>(entries: readonly T[], text: string): T[] {
  return [...new Set([...[...readings(entries, text)].flat(), ...namesHolding(entries, text)])];
}
