import type { Device } from '../../../equipment/device.js';

interface Peak {
  gainDb: number;
  readonly devices: readonly (Device | undefined)[];
}

/** The most gain that each path of a chain may have, by all that its meter has shown. */
export class PeakGains {
  private readonly peaks = new Map<string, Peak>();

  of(path: string): number | undefined {
    return this.peaks.get(path)?.gainDb;
  }

  /** `sameDrive` tells that the carrier has not ended since the last one. */
  record(path: string, devices: Peak['devices'], gainDb: number, sameDrive: boolean): void {
    const knownDb = this.of(path);
    if (knownDb === undefined) {
      // Nothing shows what a new drive does to the other paths.
      if (!sameDrive) this.peaks.clear();
      this.peaks.set(path, { gainDb, devices });
    } else if (gainDb > knownDb) {
      // The rise may be the drive's, which every path shares.
      for (const peak of this.peaks.values()) peak.gainDb += gainDb - knownDb;
    }
  }

  forget(device: Device): void {
    for (const [path, { devices }] of this.peaks) {
      if (devices.includes(device)) this.peaks.delete(path);
    }
  }

  clear(): void {
    this.peaks.clear();
  }
}
