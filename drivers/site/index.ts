import type { DriverDefinition } from '../driver.js';

export const siteDrivers: readonly DriverDefinition[] = [];
