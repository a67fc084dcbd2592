import type { EmulatorDefinition } from '../emulator.js';

export const siteEmulators: readonly EmulatorDefinition[] = [];
