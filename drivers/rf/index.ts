import type { DriverDefinition } from '../driver.js';

export const rfDrivers: readonly DriverDefinition[] = [];
