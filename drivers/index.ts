import { satNmsAcu } from './acu/sat-nms/driver.js';
import type { DriverDefinition } from './driver.js';
import { gpsd } from './gnss/gpsd.js';
import { nmea } from './gnss/nmea.js';
import { comtechModem } from './modem/comtech/driver.js';
import { profileDrivers } from './profile/index.js';
import { receiverDrivers } from './receiver/index.js';
import { rfDrivers } from './rf/index.js';
import { rotatorDrivers } from './rotator/index.js';
import { siteDrivers } from './site/index.js';
import { snmp } from './snmp/device.js';

export const builtInDrivers: readonly DriverDefinition[] = [
  ...rotatorDrivers,
  satNmsAcu,
  ...receiverDrivers,
  ...rfDrivers,
  comtechModem,
  ...profileDrivers,
  snmp,
  ...siteDrivers,
  nmea,
  gpsd,
];
