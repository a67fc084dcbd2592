/** A number as people type it, with a point or a comma; `null` for anything else, blank included. */
export function parseNumber(text: string): number | null {
  const plain = text.trim().replace('−', '-').replace(/\s*°$/, '');
  // 14,250 is ambiguous: the comma may separate thousands or decimals.
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) return null;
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

/** An id for a target from its name in a catalogue: `ISS (ZARYA)` gives `iss-zarya`. */
export const idFrom = (name: string): string =>
  (name.toLowerCase().match(/[a-z0-9]+/g) ?? []).join('-').slice(0, 64);
