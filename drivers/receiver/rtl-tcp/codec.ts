const GREETING_BYTES = 12;

const CODES = {
  frequencyHz: 0x01,
  sampleRateHz: 0x02,
  manualGain: 0x03,
  gainTenthsDb: 0x04,
  correctionPpm: 0x05,
  digitalAgc: 0x08,
  biasTee: 0x0e,
} as const;

/** Commands in the order given. None is ever acknowledged. */
export function encodeSettings(settings: Partial<Record<keyof typeof CODES, number>>): Buffer {
  return Buffer.concat(
    Object.entries(settings).map(([name, value]) => {
      const command = Buffer.of(CODES[name as keyof typeof CODES], 0, 0, 0, 0);
      command.writeUInt32BE(Math.round(value) >>> 0, 1);
      return command;
    }),
  );
}

/** Cuts one connection's bytes into its greeting and then blocks of whole I, Q pairs. */
export class SampleStream {
  /** `undefined` until enough has arrived to tell. */
  isRtlTcp: boolean | undefined;
  private block = new Uint8Array(GREETING_BYTES);
  private filled = 0;

  constructor(
    private readonly blockBytes: number,
    /** `bytesAfter` more have already arrived, so the block is that much older than now. */
    private readonly onBlock: (iq: Uint8Array<ArrayBuffer>, bytesAfter: number) => void,
  ) {}

  push(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && this.isRtlTcp !== false;) {
      const { block } = this;
      const count = bytes.copy(block, this.filled, at);
      at += count;
      this.filled += count;
      if (this.filled < block.length) return;
      this.block = new Uint8Array(this.blockBytes);
      this.filled = 0;
      if (this.isRtlTcp) this.onBlock(block, bytes.length - at);
      else this.isRtlTcp = Buffer.from(block).toString('latin1', 0, 4) === 'RTL0';
    }
  }
}
