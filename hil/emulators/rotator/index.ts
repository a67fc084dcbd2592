import type { EmulatorDefinition } from '../emulator.js';
import { deltaVfdEmulator } from './delta-vfd.js';
import { easycommEmulators } from './easycomm.js';
import { gs232Emulators } from './gs232.js';
import { leadshineEmulator } from './leadshine.js';
import { rc2000Emulator } from './rc2000.js';
import { rotctldEmulator } from './rotctld.js';
import { spidEmulators } from './spid.js';

export const rotatorEmulators: readonly EmulatorDefinition[] = [
  ...easycommEmulators,
  ...gs232Emulators,
  ...spidEmulators,
  rotctldEmulator,
  rc2000Emulator,
  leadshineEmulator,
  deltaVfdEmulator,
];
