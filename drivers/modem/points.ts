import type { PointSpec } from '../../src/core/values.js';
import type { ModemReadings } from '../../src/equipment/modem.js';

export const MODEM_POINTS = {
  carrierOn: { label: 'Carrier on', type: 'boolean' },
  cw: { label: 'CW', type: 'boolean' },
  frequencyMHz: { label: 'Transmit frequency', type: 'number', unit: 'MHz' },
  txLevelDbm: { label: 'Transmit level', type: 'number', unit: 'dBm' },
  dataRateKbps: { label: 'Data rate', type: 'number', unit: 'kbit/s' },
  symbolRateKsps: { label: 'Symbol rate', type: 'number', unit: 'ksym/s' },
  rxFrequencyMHz: { label: 'Receive frequency', type: 'number', unit: 'MHz' },
  rxLocked: { label: 'Locked', type: 'boolean' },
  rxLevelDbm: { label: 'Receive level', type: 'number', unit: 'dBm' },
  ebN0Db: { label: 'Eb/N0', type: 'number', unit: 'dB' },
  esN0Db: { label: 'Es/N0', type: 'number', unit: 'dB' },
  fault: { label: 'Fault', type: 'text' },
} as const satisfies Record<keyof ModemReadings, PointSpec>;
