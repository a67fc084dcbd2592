/**
 * A transceiver that follows the Doppler shift. A newer frequency replaces a waiting one. Its point
 * `frequencyHz` reads the receive frequency back.
 */
export interface Radio {
  setReceiveHz(frequencyHz: number): Promise<void>;
  setTransmitHz(frequencyHz: number): Promise<void>;
}
