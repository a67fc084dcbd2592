// What other features know of the site's safety.
import type { Device } from '../equipment/device.js';

export interface EmergencyStopView {
  /** The module that reads the button, if one is wired. */
  readonly devices: ReadonlySet<Device>;
  /** `null` while the button cannot be read. */
  holds(antennaId: string): boolean | null;
  /** Throws while the button is pressed or cannot be read. */
  reset(antennaId: string): Promise<void>;
}
