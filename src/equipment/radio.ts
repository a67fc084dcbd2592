/** As Hamlib names them. */
export const RADIO_MODES = [
  'USB',
  'LSB',
  'CW',
  'CWR',
  'AM',
  'FM',
  'WFM',
  'PKTUSB',
  'PKTLSB',
  'PKTFM',
] as const;
export type RadioMode = (typeof RADIO_MODES)[number];

/** The dial that it listens on, or the other one, on which it sends when it works split. */
export type RadioSide = 'main' | 'split';

/**
 * A transceiver that follows the Doppler shift. A newer frequency replaces a waiting one. Its point
 * `frequencyHz` reads the receive frequency back. It has no way to be keyed.
 */
export interface Radio {
  setReceiveHz(frequencyHz: number): Promise<void>;
  setTransmitHz(frequencyHz: number): Promise<void>;
  /** Asks for the dial now. Without this, turning it does not tune across a transponder. */
  readReceiveHz?(): Promise<number>;
  setMode?(mode: RadioMode, side: RadioSide): Promise<void>;
  /** The CTCSS tone that it sends; `null` for none. */
  setTone?(toneHz: number | null): Promise<void>;
}
