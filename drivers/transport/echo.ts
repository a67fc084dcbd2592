const NOTHING = Buffer.alloc(0);
/** After this many requests in a row that did not come back, the adapter may be another one. */
const MISSES_TO_DOUBT = 3;

/** Frames are so short that the call into `Buffer.indexOf` costs more than the search. */
function indexOfFrame(bytes: Buffer, frame: Buffer): number {
  for (let at = 0; at + frame.length <= bytes.length; at++) {
    let same = 0;
    while (same < frame.length && bytes[at + same] === frame[same]) same++;
    if (same === frame.length) return at;
  }
  return -1;
}

/**
 * Many two-wire RS-485 adapters hear all that they send. This learns whether a line does so, and
 * then takes our own bytes out of what is received.
 */
export class EchoFilter {
  /** `null` until an exchange has shown it. */
  echoes: boolean | null = null;
  /** What was written and has not yet come back. */
  private awaited: Buffer = NOTHING;
  private misses = 0;

  written(bytes: Buffer): void {
    if (this.echoes) this.awaited = Buffer.concat([this.awaited, bytes]);
  }

  strip(bytes: Buffer): Buffer {
    if (this.awaited.length === 0) return bytes;
    const kept: number[] = [];
    for (const byte of bytes) {
      if (byte === this.awaited[0]) this.awaited = this.awaited.subarray(1);
      else kept.push(byte);
    }
    return Buffer.from(kept);
  }

  /** Looks for a request that no answer could contain. Gives what follows it, or else all. */
  detect(request: Buffer, received: Buffer): Buffer {
    const at = this.echoes ? -1 : indexOfFrame(received, request);
    if (at < 0) return received;
    this.echoes = true;
    return received.subarray(at + request.length);
  }

  /** An awaited exchange is over. `telling` means that it was answered, and `detect` looked at it. */
  ended(telling: boolean): void {
    if (telling) this.echoes ??= false;
    this.misses = this.awaited.length > 0 ? this.misses + 1 : 0;
    this.awaited = NOTHING;
    if (this.misses >= MISSES_TO_DOUBT) this.forget();
  }

  forget(): void {
    this.echoes = null;
    this.awaited = NOTHING;
    this.misses = 0;
  }
}
