import { expect, onTestFinished, test } from 'vitest';
import { decodeText, MEGABYTE, parseDecimal, readTextFile } from '../../src/core/text.js';
import { scratchFolder } from '../support/program.js';

const CLEAN = 'id: café\nel: -5\n';

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
  ['typographic spaces and minus', Buffer.from(CLEAN.replaceAll(' ', '\u00a0').replace('-', '−'))],
])('text saved with %s reads clean', (_, bytes) => {
  expect(decodeText(bytes, 'file')).toBe(CLEAN);
});

test('a stray byte in UTF-8 spoils only itself', () => {
  expect(decodeText(Buffer.concat([Buffer.from(CLEAN), Buffer.of(0xb0)]), 'file')).toBe(
    `${CLEAN}\ufffd`,
  );
});

test('a file that cannot be used is named, with the cause', () => {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const read = (path) => () => readTextFile(path, MEGABYTE);
  expect(read(`${folder.path}/none`)).toThrow(/none: no such file/);
  expect(read(folder.path)).toThrow(/a folder/);
  expect(read(folder.write('big', 'x'.repeat(MEGABYTE + 1)))).toThrow(/limit of 1 MB/);
  expect(read(folder.write('binary', Buffer.from([1, 2, 3, 0, 0])))).toThrow(/not a text file/);
});

test('a number is read whole or not at all', () => {
  expect(['49,52', ' -49.52 ', '1e3', '.5'].map(parseDecimal)).toEqual([49.52, -49.52, 1000, 0.5]);
  for (const text of ['', '49°', '1,2,3', '1.2.3', '0x10', 'NaN', '1e999', '4 9']) {
    expect(parseDecimal(text)).toBeNull();
  }
});
