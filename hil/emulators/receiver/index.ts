import type { EmulatorDefinition } from '../emulator.js';

export const receiverEmulators: readonly EmulatorDefinition[] = [];
