import { DEG_PER_RAD, wrap360 } from '../core/angles.js';
import type { Attitude } from '../core/attitude.js';
import { flagPoint, numberPoint, textPoint, type ValuesOf } from '../core/point-specs.js';
import { rounded } from '../core/values.js';
import type { Alarm } from '../station/types.js';
import type { Context } from './context.js';

const POINTS = {
  latitudeDeg: numberPoint('Latitude', '°'),
  longitudeDeg: numberPoint('Longitude', '°'),
  speedMS: numberPoint('Speed over ground', 'm/s'),
  courseDeg: numberPoint('Course over ground', '°'),
  headingDeg: numberPoint('Heading', '°'),
  pitchDeg: numberPoint('Pitch', '°'),
  rollDeg: numberPoint('Roll', '°'),
  uncertaintyDeg: numberPoint('RMS error of the predicted attitude', '°'),
  parked: flagPoint('Parked'),
  problem: textPoint('Why it is not believed'),
};

export type PlatformPoints = ValuesOf<typeof POINTS>;

export interface PlatformStatus {
  readonly attitude: Attitude | null;
  readonly uncertaintyDeg: number | null;
  readonly hasHeading: boolean;
  readonly attitudeProblem: string | null;
  readonly positionProblem: string | null;
}

/** A motion sensor starts at once, but a receiver needs time to find its satellites. */
const ATTITUDE_START_MS = 10_000;
const POSITION_START_MS = 60_000;
/** Below this, the course is only the scatter of the fixes. */
const SLOWEST_COURSE_MS = 0.5;
/** The peaks of an error are about four times its RMS. */
const COARSE_SHARE = 0.25;

/** An alarm that holds its peace at the start, until the sensor has been heard or is overdue. */
function afterStart(alarm: Alarm, dueMs: number): (problem: string | null, nowMs: number) => void {
  let isArmed = false;
  return (problem, nowMs) => {
    isArmed ||= problem === null || nowMs >= dueMs;
    alarm.set(isArmed ? problem : null);
  };
}

/** Defines the platform's points and alarms, and gives the way to bring them up to date. */
export function platformView(
  context: Context,
  pointingLimitDeg: () => number,
): (status: PlatformStatus) => void {
  const { points, alarms, clock, site } = context;
  const shown = points.defineAll('platform', POINTS);
  shown.parked.set(context.config.platform?.parked !== undefined);
  const alarmOf = (id: string, action: string, startMs: number): ReturnType<typeof afterStart> =>
    afterStart(
      alarms.define({ id, severity: 'major', action, clearDelayMs: 2000 }),
      clock.monotonicMs() + startMs,
    );
  const attitudeAlarm = alarmOf(
    'platform.attitude',
    'Check the motion sensor and the compass. If they are right after a jump or a freeze, send trust-platform. For a parked vehicle, send set-attitude.',
    ATTITUDE_START_MS,
  );
  const positionAlarm = alarmOf(
    'platform.position',
    'Check the GNSS receiver and its aerial. If it is right after a leap, send trust-platform.',
    POSITION_START_MS,
  );
  const coarse = alarms.define({
    id: 'platform.attitude-coarse',
    severity: 'minor',
    action:
      'Have the motion sensor send 10 readings a second or more. Until then, transmit only in a calm.',
    delayMs: 10_000,
    clearDelayMs: 30_000,
  });
  return ({ attitude, uncertaintyDeg, hasHeading, attitudeProblem, positionProblem }) => {
    const isCoarse = uncertaintyDeg !== null && uncertaintyDeg > COARSE_SHARE * pointingLimitDeg();
    coarse.set(
      isCoarse
        ? 'the attitude is so uncertain that the beam may pass its pointing limit unseen'
        : null,
    );
    shown.uncertaintyDeg.set(rounded(uncertaintyDeg, 2));
    const isPlaced = positionProblem === null;
    const travel = isPlaced ? site.travel : undefined;
    const speedMS = travel ? Math.hypot(travel.northMS, travel.eastMS) : NaN;
    const courseDeg = travel ? DEG_PER_RAD * Math.atan2(travel.eastMS, travel.northMS) : NaN;
    shown.latitudeDeg.set(isPlaced ? rounded(site.latitudeDeg, 5) : null);
    shown.longitudeDeg.set(isPlaced ? rounded(site.longitudeDeg, 5) : null);
    shown.speedMS.set(rounded(speedMS, 1));
    shown.courseDeg.set(speedMS > SLOWEST_COURSE_MS ? wrap360(Math.round(courseDeg)) : null);
    shown.headingDeg.set(attitude && hasHeading ? wrap360(rounded(attitude.headingDeg, 2)) : null);
    shown.pitchDeg.set(attitude && rounded(attitude.pitchDeg, 2));
    shown.rollDeg.set(attitude && rounded(attitude.rollDeg, 2));
    shown.problem.set(attitudeProblem ?? positionProblem, 'good');
    attitudeAlarm(attitudeProblem, clock.monotonicMs());
    positionAlarm(positionProblem, clock.monotonicMs());
  };
}
