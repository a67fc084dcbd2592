import type { Clock } from '../../src/core/clock.js';
import { BoresightError } from '../../src/core/errors.js';
import { isNetworkPort, transportFor } from '../transport/index.js';
import type { LineSettings } from '../transport/transport.js';
import { isUdpPort } from '../transport/udp.js';
import { type Finding, probe } from './probe.js';

const USUAL_BAUDS = [9600, 19_200, 600, 1200, 115_200, 4800];

function linesToTry(baud: number | undefined): LineSettings[] {
  const plain = { dataBits: 8, parity: 'none', stopBits: 1 } as const;
  return [
    ...(baud === undefined ? USUAL_BAUDS : [baud]).map((rate) => ({ ...plain, baud: rate })),
    { baud: baud ?? 9600, dataBits: 7, parity: 'even', stopBits: 1 },
  ];
}

export interface SearchOptions {
  /** Only this rate is tried. */
  readonly baud?: number | undefined;
  /** Told of each serial setting before it is tried. It may throw to end the search. */
  readonly onTry?: (line: LineSettings) => void;
}

/** Probes a port at each usual line setting, and throws if nothing known answers. */
export async function searchPort(
  port: string,
  clock: Clock,
  { baud, onTry }: SearchOptions = {},
): Promise<{ finding: Finding; baud: number | undefined }> {
  if (isUdpPort(port)) {
    throw new BoresightError('invalid', `for an SNMP device, use "boresight snmp walk ${port}"`);
  }
  const isNetwork = isNetworkPort(port);
  let heardBytes = 0;
  for (const [index, line] of linesToTry(baud).entries()) {
    if (isNetwork && index > 0) break;
    if (!isNetwork) onTry?.(line);
    const result = await probe(transportFor(port, line), isNetwork ? 'network' : line, clock).catch(
      (error: unknown) => {
        // If the port opened at an earlier setting, this failure only means that it does not support
        // this one.
        if (index === 0) throw error;
        return { finding: undefined, heardBytes: 0 };
      },
    );
    heardBytes += result.heardBytes;
    if (result.finding) return { finding: result.finding, baud: isNetwork ? undefined : line.baud };
  }
  const problem =
    heardBytes > 0
      ? 'something answers, but in no protocol that probe knows, or at another baud rate'
      : 'nothing answers; check the power and the cable, which may need to be crossed';
  throw new BoresightError('timeout', `${port}: ${problem}`);
}
