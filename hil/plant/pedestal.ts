import {
  cosDeg,
  DEG_PER_RAD,
  type Direction,
  RAD_PER_DEG,
  wrap180,
} from '../../src/core/angles.js';
import type { Random } from '../../src/core/random.js';
import type { Vector } from '../../src/sky/earth.js';
import { createAlignment } from './alignment.js';
import { createJack, DIRECT } from './jack.js';
import { earthFixed } from './orbit.js';
import type { PlantAntennaSpec } from './spec.js';
import { cross, directionOf, type Frame, into, outOf, rotate, vectorOf } from './vector.js';
import { X_AXIS, Y_AXIS, Z_AXIS } from './vector.js';

const GEOSTATIONARY_KM = 42_164.17;

/** What a rotator counts on its first and its second axis. */
export type Counts = readonly [firstDeg: number, secondDeg: number];

/** The geometry that the station's config names. */
export type NominalGeometry =
  | { readonly kind: 'az-el' | 'xeyn' | 'xsye' | 'hour-angle' }
  | { readonly kind: 'polar'; readonly axisTiltDeg?: number; readonly declinationDeg?: number };

export interface PedestalSetup {
  readonly geometry: NominalGeometry;
  /** The true angles when the rotator reads 0, by the station's config. */
  readonly offsets: Counts;
  readonly latitudeDeg: number;
  readonly spec: PlantAntennaSpec;
  readonly random: Random;
}

/** The axes of a mount, on the ground or the deck that it is bolted to. */
export interface Pedestal {
  /** The first axis stands upright, and carries a cable wrap. */
  readonly isUpright: boolean;
  /** The first axis, about which the second and the feed are carried. */
  readonly pole: Vector;
  /** -1 where the first axis counts toward the left, for someone behind the dish. */
  readonly way: 1 | -1;
  /** Where the beam really points, with the dish deflected by so much. */
  beam(firstDeg: number, secondDeg: number, rightDeg: number, upDeg: number): Direction;
  /** Where it would point if the mount were just as the config says. */
  nominalBeam(firstDeg: number, secondDeg: number): Direction;
  /** The counts that put the beam near a direction, misalignment aside. */
  countsFor(direction: Direction): Counts;
}

/**
 * The modified polar figures. The declination is that of a satellite at an hour angle of 90°, which
 * the tilt does not change; the tilt then brings the beam onto the one in the meridian.
 */
function modifiedPolar(latitudeDeg: number): { axisTiltDeg: number; declinationDeg: number } {
  const { x: outward, z: north } = earthFixed({ latitudeDeg, longitudeDeg: 0, altitudeM: 0 });
  const below = (distance: number): number => -DEG_PER_RAD * Math.atan2(north, distance);
  const declinationDeg = below(Math.sqrt(GEOSTATIONARY_KM ** 2 - outward ** 2));
  return {
    axisTiltDeg: Math.abs(declinationDeg - below(GEOSTATIONARY_KM - outward)),
    declinationDeg,
  };
}

/** Every mount is an azimuth and elevation mount whose first axis is the z of this frame. */
function frameAbout(pole: Vector, atZero: Vector): Frame {
  return { x: cross(atZero, pole), y: atZero, z: pole };
}

const equatorial = (poleElDeg: number): Frame =>
  frameAbout(
    vectorOf({ azDeg: 0, elDeg: poleElDeg }),
    vectorOf({ azDeg: 0, elDeg: poleElDeg + 90 }),
  );

interface Layout {
  readonly frame: Frame;
  readonly way: Pedestal['way'];
  /** Of a second axis that is bolted tight. */
  readonly fixedDeg?: number;
}

function layoutOf({ geometry, latitudeDeg, spec }: PedestalSetup): Layout {
  if (geometry.kind === 'xeyn') return { frame: frameAbout(Y_AXIS, Z_AXIS), way: -1 };
  if (geometry.kind === 'xsye') return { frame: frameAbout(X_AXIS, Z_AXIS), way: -1 };
  if (geometry.kind !== 'polar') return { frame: equatorial(latitudeDeg), way: 1 };
  const usual = modifiedPolar(latitudeDeg);
  const tiltDeg = spec.polar.axisTiltDeg ?? geometry.axisTiltDeg ?? usual.axisTiltDeg;
  const fixedDeg = spec.polar.declinationDeg ?? geometry.declinationDeg ?? usual.declinationDeg;
  return {
    frame: equatorial(latitudeDeg + (latitudeDeg < 0 ? -tiltDeg : tiltDeg)),
    way: 1,
    fixedDeg,
  };
}

function uprightPedestal({ spec, random, offsets }: PedestalSetup): Pedestal {
  return {
    isUpright: true,
    pole: Z_AXIS,
    way: 1,
    beam: createAlignment(spec.misalignment, random),
    nominalBeam: (azDeg, elDeg) => ({ azDeg: azDeg + offsets[0], elDeg: elDeg + offsets[1] }),
    countsFor: ({ azDeg, elDeg }) => [azDeg, elDeg],
  };
}

function leaningPedestal(setup: PedestalSetup): Pedestal {
  const { spec, random, offsets } = setup;
  const { frame, way, fixedDeg } = layoutOf(setup);
  const { azOffsetDeg, tiltNorthDeg, tiltEastDeg, sagDeg } = spec.misalignment;
  // The base leans and the dish droops by gravity, whichever way the axes lie.
  const ofAxes = { azOffsetDeg: way * azOffsetDeg, tiltNorthDeg: 0, tiltEastDeg: 0, sagDeg: 0 };
  const alignment = createAlignment({ ...spec.misalignment, ...ofAxes }, random);
  const lean = (v: Vector): Vector =>
    rotate(rotate(v, X_AXIS, -tiltNorthDeg * RAD_PER_DEG), Y_AXIS, tiltEastDeg * RAD_PER_DEG);
  const built = { x: lean(frame.x), y: lean(frame.y), z: lean(frame.z) };
  const linkage = spec.polar.jack ? createJack(spec.polar.jack) : DIRECT;
  const secondAngle = (countedDeg: number): number => fixedDeg ?? countedDeg + offsets[1];
  return {
    isUpright: false,
    pole: built.z,
    way,
    beam(firstDeg, secondDeg, rightDeg, upDeg) {
      const turnDeg = way * linkage.angleDeg(firstDeg + offsets[0]);
      const about = alignment(turnDeg, secondAngle(secondDeg), rightDeg, upDeg);
      const { azDeg, elDeg } = directionOf(outOf(built, vectorOf(about)));
      return { azDeg, elDeg: elDeg - sagDeg * cosDeg(elDeg) };
    },
    nominalBeam(firstDeg, secondDeg) {
      const about = { azDeg: way * (firstDeg + offsets[0]), elDeg: secondAngle(secondDeg) };
      return directionOf(outOf(frame, vectorOf(about)));
    },
    countsFor(direction) {
      const { azDeg, elDeg } = directionOf(into(frame, vectorOf(direction)));
      const firstDeg = linkage.countedDeg(wrap180(way * azDeg)) - offsets[0];
      return [firstDeg, fixedDeg === undefined ? elDeg - offsets[1] : 0];
    },
  };
}

export const createPedestal = (setup: PedestalSetup): Pedestal =>
  setup.geometry.kind === 'az-el' ? uprightPedestal(setup) : leaningPedestal(setup);
