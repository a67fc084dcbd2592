import { z } from 'zod';

/** A point of a device, as `device.point`. */
export const pointRef = z
  .string()
  .regex(/^[\w-]{1,64}\.[\w-]{1,64}$/, 'write it as device.point, such as io.relay1');

/** A true-or-false point, which `not` turns round for a normally closed contact. */
export const contactRef = z
  .string()
  .regex(
    /^(not )?[\w-]{1,64}\.[\w-]{1,64}$/,
    'write it as device.point or "not device.point", such as io.input1',
  );
