import type { TruthRow } from '../plant/score.js';
import { OutputFile } from './output-file.js';

const HEADER =
  'timeS,targetAzDeg,targetElDeg,beamAzDeg,beamElDeg,axisAzDeg,axisElDeg,levelDbm,scored\n';

const angle = (deg: number | undefined): string => deg?.toFixed(6) ?? '';

/** The plant's truth as CSV, a row a second. */
export class TraceFile {
  private readonly file: OutputFile;
  private waiting = HEADER;

  /** A live trace is written row by row, so that it can be read while it grows. */
  constructor(
    path: string,
    private readonly isLive: boolean,
  ) {
    this.file = new OutputFile(path);
  }

  add({ timeS, target, beam, axisAzDeg, axisElDeg, levelDbm, scored }: TruthRow): void {
    const angles = [target?.azDeg, target?.elDeg, beam.azDeg, beam.elDeg, axisAzDeg, axisElDeg];
    this.waiting += `${timeS},${angles.map(angle).join(',')},${levelDbm.toFixed(3)},${Number(scored)}\n`;
    if (this.isLive || this.waiting.length > 65_536) this.flush();
  }

  close(): void {
    this.flush();
    this.file.close();
  }

  private flush(): void {
    this.file.write(this.waiting);
    this.waiting = '';
  }
}
