import type { DriverDefinition } from '../driver.js';

export const rotatorDrivers: readonly DriverDefinition[] = [];
