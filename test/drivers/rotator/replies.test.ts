import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as easycomm from '../../../drivers/rotator/easycomm/codec.js';
import * as gs232 from '../../../drivers/rotator/gs232/codec.js';
import { parseAnswer } from '../../../drivers/rotator/hamlib.js';
import * as rc2000 from '../../../drivers/rotator/rc2000/codec.js';
import * as spid from '../../../drivers/rotator/spid/codec.js';
import { BoresightError } from '../../../src/core/errors.js';
import { bytesOf, hex, onScript } from './bench.js';

const binary = (text) => hex(text).toString('latin1');
const SPID_REPLY = binary('57 04 08 03 05 02 04 00 05 05 02 20');

async function positionFrom(driver, reply, options) {
  const { clock, device } = onScript(driver, () => reply, options);
  await clock.advance(1400);
  return [device.values.azDeg, device.values.elDeg];
}

describe('a good reply is read, though it comes a byte at a time', () => {
  it.each([
    ['gs232a', '+0123+0045\r\n', 123, 45],
    ['gs232a', '+0450+0180\r\n', 450, 180],
    ['gs232a', '+0123+0045\r', 123, 45],
    ['gs232a', '+0123 +0045\r\n', 123, 45],
    ['gs232a', '\r+0123+0045\r\n', 123, 45],
    ['gs232a', '+0123-000-5\r\n', 123, -5],
    ['gs232a', 'AZ=123  EL=045\r\n', 123, 45],
    ['gs232b', 'AZ=123  EL=045\r\n', 123, 45],
    ['gs232b', 'AZ=123EL=045\r\n', 123, 45],
    ['gs232b', 'AZ=0000EL=000\r\n', 0, 0],
    ['gs232b', 'AZ=0123EL=045\r\n', 123, 45],
    ['gs232b', 'AZ=123  EL=045\r', 123, 45],
    ['gs232b', 'AZ=123.4 EL=045.6\r\n', 123.4, 45.6],
    ['gs232b', 'AZ=123,4 EL=045,6\r\n', 123.4, 45.6],
    ['gs232b', 'AZ=123  EL=-05\r\n', 123, -5],
    ['gs232b', 'AZ=123EL=00-5\r\n', 123, -5],
    ['gs232b', 'AZ=123EL=00-15\r\n', 123, -15],
    ['gs232b', 'AZ= 23  EL=  5\r\n', 23, 5],
    ['gs232b', '\rAZ=123  EL=045\r\n', 123, 45],
    ['gs232b', '?>\r\n\n\r\nSpeed X2\r\nAZ=000  EL=000\r\n', 0, 0],
    ['gs232b', '+0123+0045\r\n', 123, 45],
    ['gs232b', 'AZ=229\r', 229, null],
    ['easycomm2', 'AZ123.4 EL45.6\n', 123.4, 45.6],
    ['easycomm2', 'AZ123.4 EL45.6\r\n', 123.4, 45.6],
    ['easycomm2', 'AZ123.4 EL45.6\r', 123.4, 45.6],
    ['easycomm2', 'AZ123.4EL45.6\n', 123.4, 45.6],
    ['easycomm2', 'AZ-12.34 EL-0.56\n', -12.34, -0.56],
    ['easycomm2', 'AZ123.4\nEL45.6\n', 123.4, 45.6],
    ['easycomm2', 'AZ123,4 EL45,6\n', 123.4, 45.6],
    ['easycomm2', 'AZ123 EL45\n', 123, 45],
    ['easycomm2', '+123.4 +45.6 \n', 123.4, 45.6],
    ['easycomm2', '\r\nALwind\nAZ12AZ123.4 EL45.6 UP000 XXX\n', 123.4, 45.6],
    ['easycomm3', 'AZ123.4 EL45.6\n', 123.4, 45.6],
    ['rot1prog', binary('57 04 08 03 20'), 123, undefined],
    ['rot2prog', SPID_REPLY, 123.5, 45.5],
    ['rot2prog', binary('57 03 04 09 05 02 03 05 05 00 02 20'), -10.5, -5],
    ['rot2prog', binary('57 34 38 33 35 02 34 30 35 35 02 20'), 123.5, 45.5],
    ['md01', binary('57 04 08 03 04 0a 04 00 05 06 0a 20'), 123.4, 45.6],
    ['md01', `1234: Warn\r\n${binary('57 04 08 03 04 0a 04 00 05 06 0a 20')}`, 123.4, 45.6],
    ['md01', binary('58 03 08 02 03 03 03 06 00 05 02 20'), 22.33, 0.52],
    ['rotctld', '123.45\n45.67\n', 123.45, 45.67],
    ['rotctld', '-10,50\r\n0,00\r\n', -10.5, 0],
  ])('%s: %j', async (driver, reply, azDeg, elDeg) => {
    expect(await positionFrom(driver, reply)).toEqual([azDeg, elDeg]);
  });

  it.each([
    ['AZ123.4\n', 'EL45.6\n'],
    ['+123.4\n', '+45.6\n'],
  ])('split queries: %j', async (az, el) => {
    const answer = (request) => ({ 'AZ\n': az, 'EL\n': el })[request];
    const { clock, device } = onScript('easycomm2', answer, { splitQueries: true });
    await clock.advance(500);
    expect(device.values).toMatchObject({ azDeg: 123.4, elDeg: 45.6 });
  });
});

describe('a bad reply is never believed', () => {
  it.each([
    ['gs232b', '?>\r\n'],
    ['gs232b', 'AZ=123  EL=04\r\n'],
    ['gs232b', 'AZ=123  EL=045'],
    ['gs232b', 'AZ=123  EL=\r\n'],
    ['gs232b', 'AZ=12  EL=045\r\n'],
    ['gs232b', '23  EL=045\r\n'],
    ['gs232b', 'AZ=1#3  EL=045\r\n'],
    ['gs232b', 'AZ=999  EL=045\r\n'],
    ['gs232a', '+0123+004\r\n'],
    ['gs232a', '23+0045\r\n'],
    ['easycomm2', 'AZ123.4 EL4'],
    ['easycomm2', 'AZ123.4 EL4\n'],
    ['easycomm2', 'AZ123.4 EL45.\n'],
    ['easycomm2', 'AZ123.4\n'],
    ['easycomm2', '3.4 EL45.6\n'],
    ['easycomm2', 'AZ EL \n'],
    ['easycomm2', 'AZnan ELnan\n'],
    ['easycomm2', 'AZ12x.4 EL45.6\n'],
    ['easycomm2', 'AZ999.9 EL45.6\n'],
    ['rot2prog', SPID_REPLY.slice(0, 11)],
    ['rot2prog', binary('57 04 08 0b 05 02 04 00 05 05 02 20')],
    ['rot2prog', binary('57 04 38 03 05 02 04 00 05 05 02 20')],
    ['rot2prog', binary('57 04 08 03 05 03 04 00 05 05 02 20')],
    ['rot2prog', binary('57 00 00 00 00 02 00 00 00 00 02 20')],
    ['rotctld', 'RPRT -5\n'],
    ['rotctld', '123.45\n45.6'],
    ['rotctld', '5456.30\n5378.30\n'],
  ])('%s: %j', async (driver, reply) => {
    expect(await positionFrom(driver, reply)).toEqual([null, null]);
  });

  it('an echo of the query is not a Rot1Prog at -360°', async () => {
    expect(await positionFrom('rot1prog', spid.ASK.toString('latin1'))).toEqual([null, undefined]);
  });

  it('half an answer is not an azimuth, from a GS-232 that has an elevation', async () => {
    let asked = 0;
    const { clock, readings } = onScript('gs232a', () =>
      asked++ ? '+0045\r\n' : '+0123+0045\r\n',
    );
    await clock.advance(1400);
    expect(readings.map(({ azDeg }) => azDeg)).toEqual([123]);
  });

  it('any bytes give an answer, a wait or a clear refusal', () => {
    const request = rc2000.encodeAsk(49);
    const parsers = [
      ...[easycomm.parsePosition, easycomm.parseAzimuth, easycomm.parseError, gs232.parsePosition],
      ...[spid.parseStatus, spid.parseAzimuthStatus, (bytes) => parseAnswer(bytes, 2)],
      (bytes) => rc2000.parseStatus(bytes, request),
    ];
    const piece = fc.constantFrom(
      ...'AZ,EL,AL,GE,=,+0,-,.,0,12,345, ,\r,\n,W,X,\x02,\x06,11,\x03,\xff'.split(','),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
        for (const parse of parsers) {
          let answer;
          try {
            answer = parse(bytesOf(pieces.join('')));
          } catch (error) {
            expect(error).toBeInstanceOf(BoresightError);
          }
          expect(JSON.stringify(answer) ?? '').not.toContain('null');
        }
      }),
      { numRuns: 1000 },
    );
  });
});

describe('what is sent', () => {
  const spidAt = (pulses) => binary(`57 04 08 03 00 ${pulses} 04 00 05 00 ${pulses} 20`);

  it.each([
    ['gs232b', {}, '', 123.4, 45.6, 'W123 046\r'],
    ['gs232a', {}, '', 450, 180, 'W450 180\r'],
    ['gs232b', { reportsBearing: true }, '', -10, 0, 'W350 000\r'],
    ['gs232b', { reportsBearing: true }, '', -0.2, 0, 'W000 000\r'],
    ['gs232b', { azimuthOnly: true }, '', 5, 0, 'M005\r'],
    ['easycomm1', {}, '', 123.44, 45.66, 'AZ123.4 EL45.7 UP000 XXX DN000 XXX\n'],
    ['easycomm2', {}, '', 5, -0.01, 'AZ5.0 EL0.0\n'],
    ['rot1prog', {}, '', 123, 0, binary('57 34 38 33 30 00 00 00 00 00 00 2f 20')],
    ['rot2prog', {}, spidAt('02'), 123.5, 77, binary('57 30 39 36 37 02 30 38 37 34 02 2f 20')],
    ['rot2prog', {}, spidAt('02'), -180, -20, binary('57 30 33 36 30 02 30 36 38 30 02 2f 20')],
    ['rot2prog', {}, spidAt('04'), 123.25, 77.75, binary('57 31 39 33 33 04 31 37 35 31 04 2f 20')],
    ['md01', {}, spidAt('0a'), 123.4, 45.6, binary('57 34 38 33 34 0a 34 30 35 36 0a 2f 20')],
    [
      'md01',
      { hundredths: true },
      '',
      5.54,
      10.05,
      binary('57 33 36 35 35 34 33 37 30 30 35 5f 20'),
    ],
  ])('%s %j', async (driver, options, reply, azDeg, elDeg, expected) => {
    const { clock, device, sent } = onScript(driver, () => reply, options);
    await clock.advance(1200);
    await clock.settle(device.rotator.moveTo({ azDeg, elDeg }));
    await clock.advance(500);
    expect(sent).toContainEqual(bytesOf(expected));
  });

  it('an RC2000 gets the frames of its manual', () => {
    expect(rc2000.encodeAsk(0x31)).toEqual(hex('02 31 31 03 01'));
    expect(rc2000.encodeMove(0x31, 1525, 750).toString('latin1', 2, 14)).toBe('2 0152500750');
  });

  it('a Rot2Prog is not moved before it has told its resolution', async () => {
    const { clock, device } = onScript('rot2prog', () => '');
    await clock.advance(1000);
    await expect(device.rotator.moveTo({ azDeg: 1, elDeg: 1 })).rejects.toThrow('resolution');
  });

  it('one spoilt pulse count does not rescale the set-points of a Rot2Prog', async () => {
    const replies = ['02', '04'];
    const { clock, device, sent } = onScript(
      'rot2prog',
      () => replies[0] && spidAt(replies.shift()),
    );
    await clock.advance(1600);
    await clock.settle(device.rotator.moveTo({ azDeg: 123.5, elDeg: 77 }));
    await clock.advance(500);
    expect(sent).toContainEqual(hex('57 30 39 36 37 02 30 38 37 34 02 2f 20'));
  });
});
