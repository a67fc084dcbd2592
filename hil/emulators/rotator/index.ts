import type { EmulatorDefinition } from '../emulator.js';
import { easycommEmulators } from './easycomm.js';
import { gs232Emulators } from './gs232.js';

export const rotatorEmulators: readonly EmulatorDefinition[] = [
  ...easycommEmulators,
  ...gs232Emulators,
];
