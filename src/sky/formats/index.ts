import type { Entry } from './entry.js';
import { readIntelsat } from './intelsat.js';
import { readOemKvn, readOemXml } from './oem.js';
import { readOmmCsv, readOmmJson, readOmmKvn, readOmmXml } from './omm.js';
import { readTable, TABLE_ROW } from './table.js';
import { readTle, TLE_LINE } from './tle.js';

const HEAD_LENGTH = 64 * 1024;

/** The first whose mark is found near the top of a file reads it. */
const FORMATS: readonly (readonly [RegExp, (text: string) => Iterable<Entry>])[] = [
  [/<(\w+:)?omm[\s>]/i, readOmmXml],
  [/<(\w+:)?oem[\s>]/i, readOemXml],
  [/"MEAN_MOTION"\s*:/i, readOmmJson],
  [/^[ \t]*(CCSDS_OMM_VERS|MEAN_MOTION)\s*=/im, readOmmKvn],
  [/^[ \t]*(CCSDS_OEM_VERS|META_START)/im, readOemKvn],
  [/\bMEAN.MOTION\b[" ]*([,;|\t]|$)/im, readOmmCsv],
  [TLE_LINE, readTle],
  [/\b(LM0|LONC1)\b/i, readIntelsat],
  [TABLE_ROW, readTable],
];

/** The records of a file in any format that we know, which is told by its content. */
export function readEntries(text: string): Iterable<Entry> {
  const head = text.slice(0, HEAD_LENGTH);
  return FORMATS.find(([mark]) => mark.test(head))?.[1](text) ?? [];
}
