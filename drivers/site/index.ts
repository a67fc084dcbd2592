import { type DriverDefinition, whenUsed } from '../driver.js';
import * as site from './drivers.js'; // deferred

export const siteDrivers: readonly DriverDefinition[] = [
  whenUsed('waveshare-relay', () => site.waveshareRelay),
  whenUsed('waveshare-io', () => site.waveshareIo),
  whenUsed('sen0483', () => site.sen0483),
  whenUsed('room-thermometer', () => site.roomThermometer),
  whenUsed('lnb-supply', () => site.lnbSupply),
];
