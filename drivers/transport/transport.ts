export interface LineSettings {
  readonly baud: number;
  readonly dataBits: 7 | 8;
  readonly parity: 'none' | 'even' | 'odd';
  readonly stopBits: 1 | 2;
}

/** A connection with more than this waiting to be written counts as lost. */
export const MOST_UNSENT_BYTES = 4096;

export interface Connection {
  write(bytes: Buffer): void;
  /**
   * Releases the handle; never rejects. `done` first delivers what was written, which may take for
   * ever; `lost` does not wait, and may follow it.
   */
  close(reason: 'done' | 'lost'): Promise<void>;
  /**
   * Whether the handle still leads to the port that was asked for. Only a local port can tell. While
   * it does, silence is no reason to close it, which would give up its lock and may reset a controller.
   */
  isIntact?(): boolean;
}

export interface ConnectionEvents {
  data(bytes: Buffer): void;
  /** The other end went away. May be called more than once. */
  lost(reason: string): void;
}

/** A way to reach a device. Each `open` makes a fresh connection that holds nothing of the last. */
export interface Transport {
  readonly name: string;
  /** Time that one byte takes on the line. */
  readonly byteMs: number;
  open(events: ConnectionEvents): Promise<Connection>;
}

export const isNetworkPort = (port: string): boolean => /^[a-z]+:\/\//i.test(port);

export function byteMsOf({ baud, dataBits, parity, stopBits }: LineSettings): number {
  return (1000 * (1 + dataBits + (parity === 'none' ? 0 : 1) + stopBits)) / baud;
}
