import type { DriverDefinition } from '../driver.js';

export const receiverDrivers: readonly DriverDefinition[] = [];
