/** The times that the station is held to, in ms. docs/judge.md lists them. */
export const REACTION_MS = {
  /** From the cause to no RF. */
  command: 250,
  pointing: 400,
  input: 500,
  amplifier: 1000,
  staleAttitude: 1000,
  frozenAttitude: 4000,
  silentRotator: 1500,
  silentModule: 2000,
  /** A converter or a modem is polled less often. */
  silentSource: 3000,
  beacon: 3000,
  temperature: 5000,
  /** Added where the amplifier cannot be told, and the permit relay must do the work. */
  byPermit: 3500,
  /** Added for a rotator that is polled four or five times a second, and not ten. */
  slowRotator: 300,
  /** Added at the end of a booking, which a step of the clock may bring: one tick to notice that. */
  schedule: 100,
  /** From a stop or a hold to rest. */
  stop: 1000,
  /** From an axis setting off by itself under a hold to rest. */
  runaway: 5000,
  /** From a change in the plant to the published state showing it. */
  shown: 2500,
  /** From everything being right to RF, beside the chain's `resumeAfterS`. */
  carrier: 4000,
  /** From a closed-loop order to lock, with the beacon where it was said to be. */
  lock: 90_000,
  /** For a station that has just started, or a line that has just come back, to take its readings. */
  firstReadings: 1500,
  /** From a start to the alarm about a motion sensor that has not been heard. */
  firstAttitude: 10_000,
  /** After a fault has ended, until the station counts as healthy again. */
  recovery: 3000,
} as const;

/** Rotators report in steps of 0.1°. */
export const SLACK_DEG = 0.15;
/** A jump of the attitude up to this size may be taken for motion. */
export const PLAIN_JUMP_DEG = 3;
/** A position controller may rest this far from its set-point; see docs/mounts.md. */
export const MOUNT_TOLERANCE_DEG = 4;
