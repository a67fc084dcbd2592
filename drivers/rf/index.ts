import { type DriverDefinition, whenUsed } from '../driver.js';
import * as comtechAmplifier from './comtech/amplifier.js'; // deferred
import * as paradise from './paradise/driver.js'; // deferred
import * as buc from './buc/driver.js'; // deferred
import * as stellar from './stellar/driver.js'; // deferred
import * as comtechConverter from './comtech/converter.js'; // deferred

export const rfDrivers: readonly DriverDefinition[] = [
  whenUsed('comtech', () => comtechAmplifier.comtech),
  whenUsed('paradise', () => paradise.paradise),
  whenUsed('seven-byte-buc', () => buc.sevenByteBuc),
  whenUsed('e2v-stellar', () => stellar.stellar),
  whenUsed('comtech-converter', () => comtechConverter.comtechConverter),
];
