// How well the attitude is smoothed and predicted: `npm run bench -- attitude [FILE.csv...]`.
// A file has the columns t_s, heading_deg, pitch_deg and roll_deg.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { formatTable } from '../../src/cli/output.js';
import { wrap180 } from '../../src/core/angles.js';
import { aboard, storm, swell } from '../platform/ship.js';

const AHEAD_S = [0, 0.1, 0.25, 0.5];
const LEARNING_S = 30;
const LONGEST_S = 300;

/** The natural cubic spline through the points. */
function spline(xs, ys) {
  const bends = xs.map(() => 0);
  const sums = xs.map(() => 0);
  const slope = (at) => (ys[at + 1] - ys[at]) / (xs[at + 1] - xs[at]);
  for (let at = 1; at < xs.length - 1; at++) {
    const span = xs[at + 1] - xs[at - 1];
    const share = (xs[at] - xs[at - 1]) / span;
    const pivot = share * bends[at - 1] + 2;
    bends[at] = (share - 1) / pivot;
    sums[at] = ((6 * (slope(at) - slope(at - 1))) / span - share * sums[at - 1]) / pivot;
  }
  for (let at = xs.length - 2; at >= 0; at--) bends[at] = bends[at] * bends[at + 1] + sums[at];
  let at = 0;
  return (x) => {
    while (at > 0 && x < xs[at]) at--;
    while (at < xs.length - 2 && x > xs[at + 1]) at++;
    const span = xs[at + 1] - xs[at];
    const b = (x - xs[at]) / span;
    const a = 1 - b;
    const bend = (a ** 3 - a) * bends[at] + (b ** 3 - b) * bends[at + 1];
    return a * ys[at] + b * ys[at + 1] + (bend * span ** 2) / 6;
  };
}

function recorded(path) {
  const [head, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = (name) => rows.map((row) => Number(row[head.indexOf(name)]));
  const times = column('t_s');
  const headings = column('heading_deg');
  for (let at = 1; at < headings.length; at++) {
    headings[at] = headings[at - 1] + wrap180(headings[at] - headings[at - 1]);
  }
  const [heading, pitch, roll] = [headings, column('pitch_deg'), column('roll_deg')].map((ys) =>
    spline(times, ys),
  );
  const motion = (s) => ({ headingDeg: heading(s), pitchDeg: pitch(s), rollDeg: roll(s) });
  return [basename(path), motion, [1, 5, 10, 20], Math.min(LONGEST_S, times.at(-1) - 1)];
}

const SEAS = [
  ['swell', swell, [20], LONGEST_S],
  ['storm', storm, [10, 50], LONGEST_S],
  ...process.argv.slice(2).map(recorded),
];
const LINES = {
  steady: {},
  // Up to 15 ms of jitter; every hundredth reading is held for 150 ms, and one in fifty is lost.
  rough: {
    lateMs: (random, reading) => (reading % 100 === 7 ? 150 : 15 * random.next() ** 2),
    loses: true,
  },
};

const rows = [['motion', 'Hz', 'line', ...AHEAD_S.map((s) => `+${s} s`), 'worst now', 'problem']];
for (const [name, motion, rates, forS] of SEAS) {
  for (const hz of rates) {
    for (const [line, { lateMs, loses }] of Object.entries(LINES)) {
      if (loses && hz !== rates.at(-1)) continue;
      const ship = await aboard();
      const options = { hz, lateMs, loseEvery: loses && 50, aheadS: AHEAD_S };
      await ship.sail(motion, LEARNING_S, options);
      const { rmsDeg, worstDeg, problemShare } = await ship.sail(
        motion,
        forS - LEARNING_S,
        options,
      );
      const errors = [...rmsDeg, worstDeg[0]].map((deg) => deg.toFixed(3));
      rows.push([name, `${hz}`, line, ...errors, `${(100 * problemShare).toFixed(1)} %`]);
    }
  }
}
console.log('RMS error of the worst angle, in degrees, with 0.05° of noise and 30 ms of delay');
console.log(formatTable(rows));
