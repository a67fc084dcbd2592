import { CPF_MARK, readCpf } from './cpf.js';
import type { Entry } from './entry.js';
import { HORIZONS_MARK, readHorizons } from './horizons.js';
import { readIntelsat } from './intelsat.js';
import { readOemKvn, readOemXml } from './oem.js';
import { readOmmCsv, readOmmJson, readOmmKvn, readOmmXml } from './omm.js';
import { readSp3, SP3_MARK } from './sp3.js';
import { readStk, STK_MARK } from './stk.js';
import { readTable, TABLE_ROW } from './table.js';
import { readTle, readTleJson, TLE_IN_JSON, TLE_LINE } from './tle.js';

const HEAD_LENGTH = 64 * 1024;

/** The first whose mark is found near the top of a file reads it. */
const FORMATS: readonly (readonly [RegExp, (text: string) => Iterable<Entry>])[] = [
  [/<(\w+:)?omm[\s>]/i, readOmmXml],
  [/<(\w+:)?oem[\s>]/i, readOemXml],
  [/"MEAN_MOTION"\s*:/i, readOmmJson],
  [TLE_IN_JSON, readTleJson],
  [/^[ \t]*(CCSDS_OMM_VERS|MEAN_MOTION)\s*=/im, readOmmKvn],
  [/^(?![^]*CCSDS_(AEM|TDM|OCM|OPM)_VERS)[^]*?(CCSDS_OEM_VERS|META_START)/i, readOemKvn],
  [/\bMEAN.MOTION\b[" ]*([,;|\t]|$)/im, readOmmCsv],
  [SP3_MARK, readSp3],
  [CPF_MARK, readCpf],
  [STK_MARK, readStk],
  [HORIZONS_MARK, readHorizons],
  [TLE_LINE, readTle],
  [/\b(LM0|LONC1)\b/i, readIntelsat],
];

const ccsds = (name: string): RegExp =>
  new RegExp(`CCSDS_${name}_VERS|<(\\w+:)?${name}[\\s>]`, 'i');

/** What people may take for orbit data that we read. Most have times in them, as a table has. */
const UNREAD_FORMATS: readonly (readonly [RegExp, string])[] = [
  [ccsds('OPM'), 'a CCSDS OPM, a single state'],
  [ccsds('OCM'), 'a CCSDS OCM'],
  [ccsds('A[EP]M'), 'a CCSDS attitude message (AEM or APM)'],
  [ccsds('TDM'), 'a CCSDS TDM, of tracking measurements'],
  [ccsds('CDM'), 'a CCSDS CDM, a conjunction warning'],
  [/RINEX VERSION/, 'a RINEX file'],
  [/almanac for PRN/i, 'a YUMA almanac'],
  [/^\s*\d+ +\S+\.(ALM|AL3)\b/i, 'a SEM almanac'],
  [/^[ \t]*GIIRV/m, 'an IIRV message'],
  [/^[ \t]*H1\s+CRD\b/im, 'a CRD file, of laser ranges'],
  [/^[ \t]*stk\.v\./im, 'an STK file with no ephemeris'],
  [/^\s*(DAFETF|KPL\/)/, 'a SPICE kernel'],
  [/^[ \t]*RA of node:/im, "a set in AMSAT's verbose format"],
  [/<Earth_Explorer_File/, 'an Earth Explorer orbit file (EOF)'],
  [/<kml[\s>]/i, 'a KML file'],
  [/<gpx[\s>]/i, 'a GPX track'],
  [/^\$G[A-Z](GGA|RMC),/m, 'an NMEA log'],
  [/"downlink_low"\s*:/, 'a SatNOGS list of transmitters'],
  [/^\s*\{\\rtf/, 'an RTF document'],
  [/<(!DOCTYPE )?html[\s>]/i, 'a web page (HTML)'],
  [/^\s*<\?xml/, 'XML with no OMM or OEM in it'],
  [/^\s*(\[\s*)?\{\s*"/, 'JSON with no OMM or TLE in it'],
];

const unreadFormatOf = (head: string): string | undefined =>
  UNREAD_FORMATS.find(([mark]) => mark.test(head))?.[1];

/** The records of a file in any format that we know, which is told by its content. */
export function readEntries(text: string): Iterable<Entry> {
  const head = text.slice(0, HEAD_LENGTH);
  const read = FORMATS.find(([mark]) => mark.test(head))?.[1];
  if (read) return read(text);
  return unreadFormatOf(head) === undefined && TABLE_ROW.test(head) ? readTable(text) : [];
}

/** Why a text has no records. */
export function whyUnread(text: string): string {
  if (text.trim() === '') return 'the file is empty';
  const format = unreadFormatOf(text.slice(0, HEAD_LENGTH));
  const known =
    'a TLE, an OMM, an OEM, an SP3, CPF or STK ephemeris, an Intelsat set or a time/az/el table';
  return `no orbit data${format ? `: this is ${format}, which is not read` : ''}; expected ${known}`;
}
