import type { EmulatorDefinition } from '../emulator.js';
import { levelLineEmulator } from './level-line.js';

export const receiverEmulators: readonly EmulatorDefinition[] = [levelLineEmulator];
