import { z } from 'zod';
import { isoTime, sleep } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { formatOem, formatTdm, oemRow } from '../sky/formats/ccsds-writer.js';
import { DAY_MS, MINUTE_MS } from '../sky/time.js';
import type { Directory, StationContext } from '../station/types.js';
import type { Controller, TargetFindings } from '../tracking/types.js';

const STEP_MS = 15 * MINUTE_MS;
const ROWS_A_TURN = 8;
const MOST_DAYS = 30;

type Antennas = Directory<{ readonly controller: Pick<Controller, 'findings'> }>;
type ExportedFile = { target: string; fileName: string; text: string };

function findingsOf(antennas: Antennas, id: string): TargetFindings {
  const findings = antennas.get(id).controller.findings();
  if (findings !== null && findings.measurements.length > 0) return findings;
  const remedy = 'track a target in a mode that senses both axes';
  throw new BoresightError('not-found', `${id} has measured no angles yet; ${remedy}`);
}

async function orbitFile(
  { clock, config }: StationContext,
  { targetId, orbit: live, measurements }: TargetFindings,
  { antenna, days, asSeen }: { antenna: string; days: number; asSeen: boolean },
): Promise<ExportedFile> {
  if (live === null) {
    const need = 'that takes a geosynchronous satellite, and some minutes on its beacon';
    throw new BoresightError('not-found', `${antenna} has no orbit of ${targetId}; ${need}`);
  }
  const orbit = live.frozen();
  const createdUtcMs = clock.utcMs();
  const firstUtcMs = STEP_MS * Math.floor(createdUtcMs / STEP_MS - 1);
  const lastUtcMs = createdUtcMs + days * DAY_MS;
  // Tracking may have ended days ago, and the orbit must first be carried on to now.
  const catchUp = orbit.reach(firstUtcMs);
  while (!catchUp.next().done) await sleep(clock, 0);
  const rows = [];
  for (let utcMs = firstUtcMs; utcMs < lastUtcMs + STEP_MS; utcMs += STEP_MS) {
    rows.push(oemRow(utcMs, orbit.stateAt(utcMs, asSeen)));
    if (rows.length % ROWS_A_TURN === 0) await sleep(clock, 0);
  }
  const { utcMs: measuredUtcMs, biases } = orbit.estimate();
  const sigmaAt = (utcMs: number): string => orbit.forecast(utcMs).sigmaDeg.toPrecision(2);
  const comments = [
    `Fitted to ${measurements.length} pairs of angles from antenna ${antenna}, the last at ${isoTime(Math.round(measuredUtcMs))}.`,
    'No range was measured, and no future burn is known.',
    `The mount's reading less the truth is ${biases.azDeg.toFixed(4)} deg in azimuth and ${biases.elDeg.toFixed(4)} deg in elevation.`,
    asSeen
      ? 'These biases are left in, so that the file points this antenna.'
      : 'These biases are taken out. One site can hardly tell the first from the longitude.',
    `One deviation of this antenna's pointing is ${sigmaAt(createdUtcMs)} deg now and ${sigmaAt(lastUtcMs)} deg at the end.`,
  ];
  const heading = { createdUtcMs, originator: config.station.id, objectName: targetId, comments };
  return { target: targetId, fileName: `${targetId}.oem`, text: formatOem(heading, rows) };
}

function anglesFile(
  { clock, config, site }: StationContext,
  { targetId, measurements }: TargetFindings,
  antenna: string,
): ExportedFile {
  const comments = [
    `The antenna is at latitude ${site.latitudeDeg} deg, longitude ${site.longitudeDeg} deg east, ${site.altitudeM} m (WGS-84).`,
    ...(site.travel
      ? ['It is on a platform that moves: earlier angles were taken elsewhere.']
      : []),
    "Angles are apparent: the mount's pointing model is applied, and refraction is not taken out.",
    'Each pair is the weighted mean of the peakings near its time.',
  ];
  const originator = config.station.id;
  const heading = { createdUtcMs: clock.utcMs(), originator, objectName: targetId, comments };
  const text = formatTdm(heading, `${originator}-${antenna}`, measurements);
  return { target: targetId, fileName: `${targetId}.tdm`, text };
}

/** Gives what an antenna has learnt of its last target, in the forms that other programs read. */
export function addOrbitExports(context: StationContext, antennas: Antennas): void {
  const antenna = z.string().max(64);
  context.addQuery({
    name: 'learnt-orbit',
    summary: 'The orbit that an antenna has learnt, as a CCSDS OEM in `text`',
    fields: {
      antenna,
      days: z.number().min(0.1).max(MOST_DAYS).default(7).describe('How far ahead it runs'),
      asSeen: z.boolean().default(true).describe("Leave the mount's biases in"),
    },
    run: (asked) => orbitFile(context, findingsOf(antennas, asked.antenna), asked),
  });
  context.addQuery({
    name: 'measured-angles',
    summary: 'The angles at which an antenna has found its target, as a CCSDS TDM in `text`',
    fields: { antenna },
    run: (asked) => anglesFile(context, findingsOf(antennas, asked.antenna), asked.antenna),
  });
}
