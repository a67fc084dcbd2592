/** What every emulated modem has, whatever its protocol. */
export const MODEM_SIGNALS = {
  carrierOn: false,
  cw: false,
  frequencyMHz: 1200,
  txLevelDbm: -25,
  dataRateKbps: 2048,
  symbolRateKsps: 1365.333,
  rxFrequencyMHz: 1250,
  rxLocked: true,
  rxLevelDbm: -45,
  ebN0Db: 9.5,
  esN0Db: 11.3,
} as const;
