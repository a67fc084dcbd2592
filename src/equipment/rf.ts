export type TubeState = 'off' | 'warm-up' | 'standby' | 'transmit' | 'fault';

/** Every amplifier has `rfOn` and `fault`; it lists the others among its points if it has them. */
export interface AmplifierReadings {
  /** Read back from the unit: true if it radiates, or would with no further command. */
  rfOn: boolean | null;
  /** The unit's own faults, in words; `''` when it has none. */
  fault: string | null;
  forwardPowerDbm: number | null;
  reflectedPowerDbm: number | null;
  temperatureC: number | null;
  referenceLocked: boolean | null;
  /** Its mute input, or a lost reference, holds the output off, whatever `rfOn` says. */
  hardwareMuted: boolean | null;
  /**
   * Whether the unit is set to obey its mute input, where a permit relay is wired. `null` if it
   * will not say. Only a unit with such a setting has the point.
   */
  permitObeyed: boolean | null;
  /** Settable, with its range in the point's spec. */
  attenuationDb: number | null;
  tubeState: TubeState | null;
  warmUpLeftS: number | null;
}

/** No settable point may turn RF on: only `unmute` and `tube.transmit` lead there. */
export interface Amplifier {
  /** The longest that one request and its answer may take. A confirmed mute takes up to three. */
  readonly answerMs?: number;
  /**
   * Goes to the front of the queue, cancels a waiting unmute, and is tried even while the device is
   * offline. A fresh `rfOn` reading follows at once; only that confirms it.
   */
  mute(): Promise<void>;
  unmute(): Promise<void>;
  /** Does what it can of a later `unmute` while staying muted, so that a changeover is quick. */
  getReady?(): Promise<void>;
  resetFault?(): Promise<void>;
  /** High-voltage control of a travelling-wave tube or klystron; muting is a separate switch. */
  readonly tube?: Tube;
}

export interface Tube {
  off(): Promise<void>;
  /** Starts the warm-up from off, and cancels a transmit request that the unit remembers. */
  standby(): Promise<void>;
  transmit(): Promise<void>;
}

/**
 * A frequency converter. Its points include `frequencyMHz` (settable) and `fault`, and `muted`
 * if it can tell.
 */
export interface Converter {
  tune(frequencyMHz: number): Promise<void>;
}
