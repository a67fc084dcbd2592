/**
 * A number as people type it, with a point or a comma; `null` for anything else, blank included.
 * A `small` one, such as an angle, never reaches a thousand.
 */
export function parseNumber(text: string, small = false): number | null {
  const plain = text.trim().replace('−', '-').replace(/\s*°$/, '');
  // 14,250 is ambiguous: the comma may separate thousands or decimals.
  if (!small && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) return null;
  return /^[+-]?(\d+([.,]\d*)?|[.,]\d+)$/.test(plain) ? Number(plain.replace(',', '.')) : null;
}

/** `2027-01-31 12:00`, with or without seconds, as an ISO time. It is UTC in any browser. */
export function parseUtc(text: string): string | null {
  const [, day, time = '00:00'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d:\d\d(?::\d\d)?))? *(?:Z|UTC)?$/i.exec(text.trim()) ?? [];
  const date = new Date(`${day}T${time}Z`);
  if (day === undefined || Number.isNaN(date.getTime())) return null;
  return date.toISOString().startsWith(day) ? date.toISOString() : null;
}

/** The Cyrillic letters from `а` to `я`. */
const LATIN = 'a b v g d e zh z i i k l m n o p r s t u f kh ts ch sh shch  y  e yu ya'.split(' ');
const FIRST_CYRILLIC = 0x430;

function hashOf(text: string): string {
  let hash = 0;
  for (const character of text) hash = (hash * 131 + (character.codePointAt(0) ?? 0)) % 1_679_609;
  return hash.toString(36);
}

/**
 * An id for a name: `ISS (ZARYA)` gives `iss-zarya`, and `Türksat 4A` gives `turksat-4a`. Where
 * letters have no Latin form, a few more characters keep different names apart.
 */
export function idFrom(name: string): string {
  const latin = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[а-я]/g, (letter) => LATIN[letter.charCodeAt(0) - FIRST_CYRILLIC] ?? '');
  const id = (latin.match(/[a-z0-9]+/g) ?? []).join('-');
  if (!/[^\P{L}a-z]/u.test(latin)) return id.slice(0, 64);
  return `${id.slice(0, 58) || 'sat'}-${hashOf(name)}`;
}
