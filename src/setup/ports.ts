import { readdirSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { searchPort } from '../../drivers/conformance/search-port.js';
import { systemClock } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import type { FoundRotator, SerialPortView } from '../api/setup-types.js';

const SERIAL_NAME = /^(tty(USB|ACM|AMA)\d+|cu\.usb.*)$/;
const RADIO_NAME =
  /icom|ic-?\d{3}|kenwood|elecraft|digirig|rigblaster|microham|all-in-one-cable|aioc/i;

function pathsIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Each serial port by its most lasting name. None is opened. */
export function listPorts(deviceDir = '/dev'): SerialPortView[] {
  const plain = pathsIn(deviceDir).filter((path) => SERIAL_NAME.test(basename(path)));
  const named = pathsIn(join(deviceDir, 'serial', 'by-id'));
  const byDevice = new Map([...plain, ...named].map((path) => [realPathOf(path), path]));
  return [...byDevice.values()].map((path) => ({ path, isRadio: RADIO_NAME.test(basename(path)) }));
}

/** The system raises DTR and RTS as it opens a port, and a radio's cable may take either for PTT. */
export function refuseRadioPort(port: string, deviceDir?: string): void {
  const device = realPathOf(port);
  const radio = listPorts(deviceDir).find(
    ({ path, isRadio }) => isRadio && realPathOf(path) === device,
  );
  if (!radio) return;
  const problem = `${radio.path} looks like a radio, which opening its port could key`;
  throw new BoresightError('refused', `${problem}; choose another port`);
}

/** Asks only for a position, in each protocol that can be told apart without a move. */
export async function findRotator(
  port: string,
  baud: number | undefined,
  signal: AbortSignal,
): Promise<FoundRotator> {
  refuseRadioPort(port);
  const found = await searchPort(port, systemClock, { baud, onTry: () => signal.throwIfAborted() });
  const { driver, description, position } = found.finding;
  if (driver === null || (position === undefined && driver !== 'rotctld')) {
    throw new BoresightError(
      'refused',
      `${port} has ${description}; name the rotator yourself, or try another port`,
    );
  }
  return { driver, description, baud: found.baud };
}
