import { satNmsAcuEmulator } from './acu/sat-nms.js';
import type { EmulatorDefinition } from './emulator.js';
import { gnssEmulators } from './gnss/index.js';
import { comtechModemEmulator } from './modem/comtech.js';
import { profileEmulators } from './profile/index.js';
import { receiverEmulators } from './receiver/index.js';
import { rfEmulators } from './rf/index.js';
import { rotatorEmulators } from './rotator/index.js';
import { siteEmulators } from './site/index.js';
import { snmpEmulator } from './snmp/index.js';

export const emulators: readonly EmulatorDefinition[] = [
  ...rotatorEmulators,
  satNmsAcuEmulator,
  ...receiverEmulators,
  ...rfEmulators,
  comtechModemEmulator,
  ...profileEmulators,
  snmpEmulator,
  ...siteEmulators,
  ...gnssEmulators,
];
