import type { Table } from './unit.js';

export interface PointData {
  readonly table?: Table;
  readonly register: number;
  readonly type?: string;
  readonly length?: number;
  readonly wordOrder?: string;
  readonly scale?: number;
  readonly offset?: number;
  readonly bit?: number;
  readonly bits?: readonly [number, number];
  readonly invert?: boolean;
  readonly names?: Readonly<Record<string, string>>;
  readonly flags?: Readonly<Record<string, string>>;
  readonly unknown?: number;
  readonly pulses?: string;
  readonly access?: string;
  readonly min?: number;
  readonly max?: number;
}

export interface ProfileData {
  readonly wordOrder?: string;
  readonly maxGap?: number;
  readonly points: Readonly<Record<string, PointData>>;
}
