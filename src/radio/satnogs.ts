import { z } from 'zod';
import { BoresightError } from '../core/errors.js';
import { clip, MEGABYTE, readTextFile } from '../core/text.js';
import { RADIO_MODES, type RadioMode } from '../equipment/radio.js';
import type { TransponderConfig } from './config.js';
import { type Transponder, transponderOf } from './transponder.js';

const LARGEST_FILE = 32 * MEGABYTE;
const hertz = z.number().min(1e6).max(300e9).nullish();
const partsPerBillion = z.number().min(-1e6).max(1e6).nullish();

const rowSchema = z.object({
  uuid: z.string().max(64).nullish(),
  description: z.string().nullish(),
  norad_cat_id: z.int(),
  alive: z.boolean().nullish(),
  status: z.string().nullish(),
  downlink_low: hertz,
  downlink_high: hertz,
  downlink_drift: partsPerBillion,
  uplink_low: hertz,
  uplink_high: hertz,
  uplink_drift: partsPerBillion,
  mode: z.string().nullish(),
  uplink_mode: z.string().nullish(),
  invert: z.boolean().nullish(),
});
type Row = z.output<typeof rowSchema>;

/** SatNOGS names the modulation; a radio needs the mode in which that is heard. */
function modeOf(name: string | null | undefined): RadioMode | undefined {
  const word = (name ?? '').toUpperCase();
  if (/^(FMN|APT|SSTV|DUV)|FSK|MSK/.test(word)) return 'FM';
  if (/^(BPSK|PSK|FT[48]|WSJT)/.test(word)) return 'USB';
  return RADIO_MODES.find((mode) => mode === word);
}

/** The list has no key for a tone, which people write in the description. */
function toneIn(description: string): number | undefined {
  const found =
    /\b(?:CTCSS|PL|tone)\W{0,3}(\d{2,3}(?:\.\d)?)(?![\d.])/i.exec(description) ??
    /(?<![\d.])(\d{2,3}(?:\.\d)?) ?(?:Hz )?(?:CTCSS|PL|tone)\b/i.exec(description);
  const toneHz = Number(found?.[1]);
  return toneHz >= 60 && toneHz <= 260 ? toneHz : undefined;
}

function bandOf(row: Row, link: 'downlink' | 'uplink'): TransponderConfig['downlinkMHz'] {
  const scale = (1 + (row[`${link}_drift`] ?? 0) / 1e9) / 1e6;
  const edges = [row[`${link}_low`], row[`${link}_high`]].flatMap((hz) => (hz ? hz * scale : []));
  return edges.length > 0 ? [Math.min(...edges), Math.max(...edges)] : undefined;
}

function fromRow(row: Row, fallbackId: string): Transponder | null {
  const [downlinkMHz, uplinkMHz] = [bandOf(row, 'downlink'), bandOf(row, 'uplink')];
  if (!downlinkMHz && !uplinkMHz) return null;
  const id = row.uuid || fallbackId;
  const name = clip(row.description?.trim() || id, 120);
  const uplinkMode = modeOf(row.uplink_mode);
  return transponderOf(id, name, {
    downlinkMHz,
    uplinkMHz,
    inverting: row.invert === true,
    mode: modeOf(row.mode),
    // Many inverting entries repeat the downlink's sideband, which would come down reversed.
    uplinkMode: row.invert && uplinkMode === modeOf(row.mode) ? undefined : uplinkMode,
    toneHz: uplinkMHz && toneIn(name),
  });
}

/** Linear transponders first, then whatever else has both links, then beacons. */
const rankOf = ({ widthHz, downlinkHz, uplinkHz }: Transponder): number =>
  downlinkHz === null ? 3 : uplinkHz === null ? 2 : widthHz > 0 ? 0 : 1;

function rowsIn(path: string): unknown[] {
  const text = readTextFile(path, LARGEST_FILE);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new BoresightError('invalid', `${path}: this is not whole JSON; save the list again`);
  }
  const rows = (json as { results?: unknown } | null)?.results ?? json;
  return Array.isArray(rows) ? rows : [rows];
}

/** The working transmitters of a SatNOGS list, by catalogue number. */
export function readTransmitters(
  path: string,
  warn: (message: string) => void,
): Map<number, Transponder[]> {
  const bySat = new Map<number, Transponder[]>();
  let unreadable = 0;
  for (const given of rowsIn(path)) {
    const row = rowSchema.safeParse(given).data;
    if (!row) unreadable++;
    if (!row || row.alive === false || /inactive|invalid/i.test(row.status ?? '')) continue;
    const known = bySat.get(row.norad_cat_id) ?? [];
    const transponder = fromRow(row, String(known.length + 1));
    if (transponder === null) continue;
    known.push(transponder);
    bySat.set(row.norad_cat_id, known);
  }
  if (bySat.size === 0) {
    const wanted = 'an active entry with numbers for norad_cat_id, and downlink_low or uplink_low';
    throw new BoresightError('invalid', `${path}: no SatNOGS transmitter list; it lacks ${wanted}`);
  }
  if (unreadable > 0) {
    warn(
      `${path}: left out ${unreadable} of its entries, for want of a catalogue number or of frequencies in hertz`,
    );
  }
  for (const known of bySat.values()) known.sort((a, b) => rankOf(a) - rankOf(b));
  return bySat;
}
