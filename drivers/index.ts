import * as acu from './acu/sat-nms/driver.js'; // deferred
import { type DriverDefinition, whenUsed } from './driver.js';
import * as gpsd from './gnss/gpsd.js'; // deferred
import * as nmea from './gnss/nmea.js'; // deferred
import * as modem from './modem/comtech/driver.js'; // deferred
import { profileDrivers } from './profile/index.js';
import { receiverDrivers } from './receiver/index.js';
import { rfDrivers } from './rf/index.js';
import { rotatorDrivers } from './rotator/index.js';
import { siteDrivers } from './site/index.js';
import * as snmp from './snmp/device.js'; // deferred

export const builtInDrivers: readonly DriverDefinition[] = [
  ...rotatorDrivers,
  whenUsed('sat-nms-acu', () => acu.satNmsAcu),
  ...receiverDrivers,
  ...rfDrivers,
  whenUsed('comtech-modem', () => modem.comtechModem),
  ...profileDrivers,
  whenUsed('snmp', () => snmp.snmp),
  ...siteDrivers,
  whenUsed('nmea', () => nmea.nmea),
  whenUsed('gpsd', () => gpsd.gpsd),
];
