import type { Driver, DriverContext } from '../driver.js';
import type { PointDriver } from './point-driver.js';
import * as roleBuilder from './roles/index.js'; // deferred
import type { ProfileRoles } from './roles/schema.js';

/** The driver that `open` gives, with the roles that its profile names, if it names any. */
export function withRoles<Options>(
  context: DriverContext<Options>,
  roles: ProfileRoles | undefined,
  open: (context: DriverContext<Options>) => PointDriver,
): Driver {
  if (!roles || Object.keys(roles).length === 0) return open(context);
  return roleBuilder.buildRoles(context, roles, open);
}
