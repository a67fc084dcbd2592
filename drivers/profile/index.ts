import type { DriverDefinition } from '../driver.js';

export const profileDrivers: readonly DriverDefinition[] = [];
