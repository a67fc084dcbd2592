/** Every modem has `carrierOn` and `fault`; it lists the others among its points if it has them. */
export interface ModemReadings {
  /** Read back from the unit: true if it transmits, or may with no further command. Settable. */
  carrierOn: boolean | null;
  /** An unmodulated carrier, as for a line-up. Settable, like the frequencies, level and rates. */
  cw: boolean | null;
  frequencyMHz: number | null;
  txLevelDbm: number | null;
  dataRateKbps: number | null;
  symbolRateKsps: number | null;
  rxFrequencyMHz: number | null;
  rxLocked: boolean | null;
  rxLevelDbm: number | null;
  ebN0Db: number | null;
  esN0Db: number | null;
  /** The unit's own faults, in words; `''` when it has none. A lost lock is not one of them. */
  fault: string | null;
}

export interface Modem {
  /**
   * Goes to the front of the queue, cancels a waiting `carrierOn`, and is tried even while the
   * device is offline. Both resolve only once a fresh `carrierOn` reading confirms them.
   */
  carrierOff(): Promise<void>;
  carrierOn(): Promise<void>;
}
