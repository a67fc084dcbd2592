import { InputError, underKey } from '../../../src/core/validate.js';
import type { Amplifier } from '../../../src/equipment/rf.js';
import { AMPLIFIER_POINTS, HARDWARE_MUTED, REFERENCE, TEMPERATURE } from '../../rf/common.js';
import { COMMAND, RfSwitch, type Sending } from '../../rf/rf-switch.js';
import { type Action, actionOf, type Condition, conditionOf, includes } from './conditions.js';
import { showCondition, showFault, showNumber } from './readings.js';
import { refuse, type RolePoints } from './role-points.js';
import type { ActionKeys, ConditionKeys, RoleKeys } from './schema.js';

const REFLECTED = { label: 'Reflected power', type: 'number', unit: 'dBm' } as const;
export const ATTENUATION = { label: 'Attenuation', type: 'number', unit: 'dB' } as const;
const NO_READ_BACK = 'a unit whose mute cannot be read back is refused';

/** Whether a unit transmits. It must be possible to ask, and what is not known to be off is on. */
export function readBackOf(points: RolePoints, keys: ConditionKeys | undefined): Condition {
  if (keys === undefined) refuse(`missing; ${NO_READ_BACK}, so name the point that reads it`);
  const named = typeof keys === 'string' ? keys.replace(/^not +/i, '') : keys.point;
  if (Object.hasOwn(points.driver.points, named) && points.driver.source(named) !== 'asked') {
    refuse(`nothing asks for ${named}; ${NO_READ_BACK}, so name a point that is polled`);
  }
  if (typeof keys !== 'string' && keys.is) {
    refuse('list the values that mean off under isNot, so that any other counts as on');
  }
  return conditionOf(points, keys);
}

/** Left out, the mute and unmute are writes to the point that is read back. */
function switchOf(
  points: RolePoints,
  keys: ActionKeys | undefined,
  on: Condition,
  to: boolean,
): Action {
  if (keys !== undefined) return actionOf(points, keys);
  const { point, holdsAt } = on;
  if (holdsAt === undefined || !points.driver.points[point]?.settable) {
    refuse('missing; give the point to write and its value, as in { transmit: false }');
  }
  return actionOf(points, { [point]: to === holdsAt });
}

export function profileAmplifier(points: RolePoints, keys: RoleKeys<'amplifier'>): Amplifier {
  const on = underKey(['rfOn'], () => readBackOf(points, points.named(keys, 'rfOn')));
  const mute = underKey(['mute'], () => switchOf(points, keys.mute, on, false));
  const unmute = underKey(['unmute'], () => switchOf(points, keys.unmute, on, true));
  const reset = underKey(['reset'], () => keys.reset && actionOf(points, keys.reset));
  for (const [key, action] of Object.entries({ mute, reset })) {
    if (!action) continue;
    if (includes(action.writes, unmute.writes)) {
      throw InputError.at([key], 'this writes what unmute writes, so it would turn RF on');
    }
    const keying = action.writes.find(([point, value]) => point === on.point && on.holdsFor(value));
    if (keying) {
      const problem = `this sets ${on.point} to ${keying[1]}, which by rfOn means that RF is on`;
      throw InputError.at([key], `${problem}; give the value that turns it off`);
    }
  }
  if (points.driver.points[on.point]?.settable) points.reserve(on.point);

  const faults = showFault(points, keys, on.point);
  const hardwareMuted = showCondition(points, keys, 'hardwareMuted', HARDWARE_MUTED);
  const referenceLocked = showCondition(points, keys, 'referenceLocked', REFERENCE);
  showNumber(points, keys, 'forwardPowerDbm', AMPLIFIER_POINTS.forwardPowerDbm);
  showNumber(points, keys, 'reflectedPowerDbm', REFLECTED);
  showNumber(points, keys, 'temperatureC', TEMPERATURE);
  showNumber(points, keys, 'attenuationDb', ATTENUATION);

  /** A unit that is held off may start again by itself, unless it was told to mute. */
  let toldToMute = false;
  const mayRestart = (): boolean =>
    !toldToMute &&
    (Boolean(faults.words()) ||
      hardwareMuted?.holds() === true ||
      referenceLocked?.holds() === false);
  underKey(['rfOn'], () => points.show('rfOn', AMPLIFIER_POINTS.rfOn, [on.point]));
  points.onHeard((heard, { readings }) => {
    const isOn = on.holds();
    // Only a fresh reading may say that RF is off, since that confirms a mute.
    if (on.point in heard) readings.rfOn = isOn === false ? mayRestart() : isOn;
    else if (isOn === false && mayRestart()) readings.rfOn = true;
    if (on.point in heard && isOn) toldToMute = false;
  });
  points.context.onConnect(() => {
    toldToMute = false;
    return Promise.resolve();
  });

  const sendMute = async (sending: Sending): Promise<void> => {
    await mute.send(sending);
    toldToMute = true;
  };
  const sendUnmute = (sending: Sending): Promise<void> => {
    const guard = (): void => {
      sending.guard?.();
      toldToMute = false;
    };
    return unmute.send({ ...sending, guard });
  };
  const rf = new RfSwitch(points.driver.reader([on.point]));
  return {
    answerMs: points.driver.answerMs,
    mute: () => rf.mute(sendMute),
    unmute: () => rf.unmute(sendUnmute),
    ...(reset && { resetFault: () => reset.send(COMMAND) }),
  };
}
