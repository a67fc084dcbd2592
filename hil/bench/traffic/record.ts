import { transportFor } from '../../../drivers/transport/index.js';
import { Link } from '../../../drivers/transport/link.js';
import type { LineSettings, Transport } from '../../../drivers/transport/transport.js';
import { isoTime, systemClock } from '../../../src/core/clock.js';
import { BoresightError, messageOf } from '../../../src/core/errors.js';
import { openEndpoint } from '../endpoint.js';
import { OutputFile } from '../output-file.js';
import { type DriverChoice, DriverRun } from '../driver-run.js';
import { type Chunk, chunkLine, headerLine, MAX_RECORDING_BYTES } from './recording.js';

export interface RecordSetup {
  readonly port: string;
  readonly line: LineSettings;
  readonly path: string;
  /** Polls the device, unless `serve` leaves that to another program. */
  readonly driver: DriverChoice | undefined;
  /** Where that program is to find the device. */
  readonly serve: string | undefined;
  /** The file is as large as can be read back, or cannot be written. */
  readonly onFull: (reason: string) => void;
}

export interface Recorder {
  /** What the other program must open, if there is one. */
  readonly address: string | undefined;
  readonly bytes: Readonly<Record<Chunk['from'], number>>;
  stop(): Promise<void>;
}

export function tapped(
  transport: Transport,
  tap: (from: Chunk['from'], bytes: Buffer) => void,
): Transport {
  return {
    ...transport,
    async open(events) {
      const connection = await transport.open({
        lost: (reason) => events.lost(reason),
        data: (bytes) => (tap('device', bytes), events.data(bytes)),
      });
      return {
        close: (reason) => connection.close(reason),
        write: (bytes) => (tap('controller', bytes), connection.write(bytes)),
      };
    },
  };
}

/** Resolves once the port has opened, and rejects if the first try fails. */
function withFirstOpening(transport: Transport): {
  transport: Transport;
  opened: Promise<unknown>;
} {
  let settle: (opening: Promise<unknown>) => void;
  const opened = new Promise((resolve) => (settle = resolve));
  const open: Transport['open'] = (events) => {
    const opening = transport.open(events);
    settle(opening);
    return opening;
  };
  return { transport: { ...transport, open }, opened };
}

export async function startRecording(setup: RecordSetup): Promise<Recorder> {
  const { port, line, driver, serve } = setup;
  const plain = transportFor(port, line);
  const file = new OutputFile(setup.path);
  const startMs = systemClock.monotonicMs();
  const bytes = { controller: 0, device: 0 };
  let unwritten = headerLine({
    started: isoTime(systemClock.utcMs()),
    port,
    baud: line.baud,
    driver: driver?.definition.name,
    options: driver?.options ?? {},
  });
  let size = unwritten.length;
  const { transport, opened } = withFirstOpening(
    tapped(plain, (from, chunk) => {
      const text = chunkLine({ ms: systemClock.monotonicMs() - startMs, from, bytes: chunk });
      try {
        if ((size += text.length) > MAX_RECORDING_BYTES) throw new Error('the file is full');
        file.write(unwritten + text);
        unwritten = '';
        bytes[from] += chunk.length;
      } catch (error) {
        setup.onFull(messageOf(error));
      }
    }),
  );
  const endpoint = serve === undefined ? undefined : await openEndpoint(serve, line);
  const ignore = (): void => undefined;
  const link = new Link(transport, systemClock, {
    opened: ignore,
    data: (chunk) => endpoint?.write(chunk),
    closed: ignore,
  });
  endpoint?.data.add((chunk) => link.write(chunk));
  const reader = driver && !endpoint ? new DriverRun(driver, transport, systemClock) : link;
  const release = async (): Promise<void> => {
    await reader.stop();
    await endpoint?.close();
  };
  reader.start();
  await opened.catch(async (error: unknown) => {
    await release();
    throw new BoresightError('failed', `cannot open ${port}: ${messageOf(error)}`);
  });
  return {
    address: endpoint?.address,
    bytes,
    stop: () => release().then(() => file.close(unwritten)),
  };
}
