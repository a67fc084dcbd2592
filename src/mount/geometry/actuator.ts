import { cosDeg } from '../../core/angles.js';

/** A jack has no leverage when it is this near to a straight line with its arm. */
const DEAD_CENTRE_DEG = 5;
const FINEST_STEP_DEG = 0.01;
/** The shorter side of a jack's triangle over the longer: those that are tried, and the likeliest. */
const RATIOS = Array.from({ length: 41 }, (_, i) => 0.2 + i / 50);
const USUAL_RATIO = 0.6;
/** How well a satellite is peaked. Fits that differ by less are told apart by what is usual. */
const PEAK_ERROR_DEG = 0.02;

export interface Actuator {
  readonly kind: 'jack' | 'geared';
  /** From the polar axis to each end of the jack. */
  readonly pivotsMm: readonly [number, number] | undefined;
  /** The way that the beam turns as the jack grows longer. */
  readonly extendsTo: 'east' | 'west' | undefined;
  /** The angle at a reading of 0, until a satellite says better. */
  readonly offsetDeg: number;
}

export interface Knot {
  readonly angleDeg: number;
  readonly readingDeg: number;
}

function interpolate(knots: readonly Knot[], from: keyof Knot, to: keyof Knot, at: number): number {
  const way = Math.sign((knots.at(-1) as Knot)[from] - (knots[0] as Knot)[from]);
  let next = 1;
  while (next < knots.length - 1 && way * (at - (knots[next] as Knot)[from]) > 0) next++;
  const [a, b] = [knots[next - 1] as Knot, knots[next] as Knot];
  return a[to] + ((at - a[from]) * (b[to] - a[to])) / (b[from] - a[from]);
}

/** Straight lines through two or more knots in order of angle, carried on past the ends. */
export class Curve {
  constructor(
    private readonly knots: readonly Knot[],
    /** By how much the worst peak misses the jack that fits them best. */
    readonly misfitDeg = 0,
  ) {}

  readingAt(angleDeg: number): number {
    return interpolate(this.knots, 'angleDeg', 'readingDeg', angleDeg);
  }

  angleAt(readingDeg: number): number {
    return interpolate(this.knots, 'readingDeg', 'angleDeg', readingDeg);
  }
}

/** A jack is the third side of a triangle that opens at the polar axis. It counts its own length. */
interface Jack {
  readonly ratio: number;
  /** At hour angle 0. Negative if the triangle closes toward the west. */
  readonly openingDeg: number;
}

const lengthAt = ({ ratio, openingDeg }: Jack, angleDeg: number): number =>
  Math.sqrt(1 + ratio ** 2 - 2 * ratio * cosDeg(openingDeg + angleDeg));

/** The readings that a jack would give, with the zero and the scale that fit the knots best. */
function readingsBy(jack: Jack, knots: readonly Knot[]): (angleDeg: number) => number {
  const mean = (of: (knot: Knot) => number): number =>
    knots.reduce((sum, knot) => sum + of(knot), 0) / knots.length;
  const middle = mean(({ angleDeg }) => lengthAt(jack, angleDeg));
  const middleDeg = mean(({ readingDeg }) => readingDeg);
  const stroke = (angleDeg: number): number => lengthAt(jack, angleDeg) - middle;
  const scale =
    mean((knot) => stroke(knot.angleDeg) * knot.readingDeg) /
    mean((knot) => stroke(knot.angleDeg) ** 2);
  return (angleDeg) => middleDeg + scale * stroke(angleDeg);
}

interface Trial {
  readonly jack: Jack;
  /** How far from a right angle the triangle is, in the middle of the knots. */
  readonly offSquareDeg: number;
  readonly cost: number;
}

const cheapest = (trials: readonly Trial[]): Trial =>
  trials.reduce((best, trial) => (trial.cost < best.cost ? trial : best));

/** `null` if the knots span more than any jack can turn. */
function fitJack(knots: readonly Knot[], { pivotsMm, extendsTo }: Actuator): Jack | null {
  const [first, last] = [knots[0] as Knot, knots.at(-1) as Knot];
  const spanDeg = last.angleDeg - first.angleDeg;
  const scale = (last.readingDeg - first.readingDeg) / spanDeg;
  const reachDeg = 90 - DEAD_CENTRE_DEG - spanDeg / 2;
  if (reachDeg < 0) return null;
  const ratios = pivotsMm ? [Math.min(...pivotsMm) / Math.max(...pivotsMm)] : RATIOS;
  const trial = (ratio: number, side: number, offSquareDeg: number): Trial => {
    const jack = { ratio, openingDeg: side * (90 + offSquareDeg) - first.angleDeg - spanDeg / 2 };
    const readingAt = readingsBy(jack, knots);
    const cost = knots.reduce(
      (sum, { angleDeg, readingDeg }) =>
        sum + ((readingAt(angleDeg) - readingDeg) / scale / PEAK_ERROR_DEG) ** 2,
      ((ratio - USUAL_RATIO) / 0.2) ** 2 + ((side * jack.openingDeg - 90) / 20) ** 2,
    );
    return { jack, offSquareDeg, cost };
  };
  const sides = extendsTo ? [extendsTo === 'west' ? 1 : -1] : [1, -1];
  const trials = ratios.flatMap((ratio) =>
    sides.map((side) => {
      let best = trial(ratio, side, 0);
      for (let stepDeg = reachDeg / 2; stepDeg > FINEST_STEP_DEG; stepDeg /= 2) {
        const { offSquareDeg } = best;
        const others = [-stepDeg, stepDeg].map((deg) => trial(ratio, side, offSquareDeg + deg));
        best = cheapest([best, ...others]);
      }
      return best;
    }),
  );
  return cheapest(trials).jack;
}

/** The jack's curve at each degree, bent by what is left over so that it meets every knot. */
function jackCurve(jack: Jack, knots: readonly Knot[]): Curve {
  const readingAt = readingsBy(jack, knots);
  const [first, last] = [knots[0] as Knot, knots.at(-1) as Knot];
  const misses = knots.map(({ angleDeg, readingDeg }) => ({
    angleDeg,
    readingDeg: readingDeg - readingAt(angleDeg),
  }));
  const leftOver = new Curve(misses);
  const squareDeg = 90 * Math.sign(jack.openingDeg + first.angleDeg) - jack.openingDeg;
  const table: Knot[] = [];
  for (let offDeg = DEAD_CENTRE_DEG - 90; offDeg <= 90 - DEAD_CENTRE_DEG; offDeg++) {
    const angleDeg = squareDeg + offDeg;
    const withinDeg = Math.min(Math.max(angleDeg, first.angleDeg), last.angleDeg);
    table.push({ angleDeg, readingDeg: readingAt(angleDeg) + leftOver.readingAt(withinDeg) });
  }
  // Readings that this jack cannot give go on at the mean slope, so that they stay near the arc.
  const scale = (last.readingDeg - first.readingDeg) / (last.angleDeg - first.angleDeg);
  const beyond = ({ angleDeg, readingDeg }: Knot, byDeg: number): Knot => ({
    angleDeg: angleDeg + byDeg,
    readingDeg: readingDeg + scale * byDeg,
  });
  const misfitDeg = Math.max(...misses.map(({ readingDeg }) => Math.abs(readingDeg / scale)));
  return new Curve(
    [beyond(table[0] as Knot, -1), ...table, beyond(table.at(-1) as Knot, 1)],
    misfitDeg,
  );
}

/** One knot gives the zero, two the scale, and three or more a jack's curve. */
export function actuatorCurve(knots: readonly Knot[], actuator: Actuator): Curve {
  if (knots.length < 2) {
    const { angleDeg, readingDeg } = knots[0] ?? { angleDeg: actuator.offsetDeg, readingDeg: 0 };
    const knot = (byDeg: number): Knot => ({
      angleDeg: angleDeg + byDeg,
      readingDeg: readingDeg + byDeg,
    });
    return new Curve([knot(0), knot(1)]);
  }
  // Two knots show no curve, but a jack's side tells which way it bends.
  const fewest = actuator.extendsTo ? 2 : 3;
  const jack = actuator.kind === 'jack' && knots.length >= fewest ? fitJack(knots, actuator) : null;
  return jack ? jackCurve(jack, knots) : new Curve(knots);
}
