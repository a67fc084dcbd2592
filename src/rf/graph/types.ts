import type { KeyPath } from '../../core/validate.js';
import type { Antenna, Context } from '../context.js';
import type { GroupConfig, ProtectedUnitConfig } from '../redundancy/config.js';

export type RfConfig = Context['config'] & {
  readonly antennas: Readonly<Record<string, Antenna['config']>>;
};

export type NodeKind =
  'modem' | 'converter' | 'amplifier' | 'combiner' | 'feed' | 'lnb' | 'down-converter' | 'receiver';

export type GraphNode = {
  readonly id: string;
  readonly kind: NodeKind;
  readonly label: string;
  /** The redundancy group that it is a unit or the spare of. */
  readonly group?: string;
  readonly spare?: true;
};

/** In the direction of the signal. One that is `spare` carries it only with a switch at standby. */
export type GraphEdge = { readonly from: string; readonly to: string; readonly spare?: true };

/** The nodes that a signal passes with every switch at main. Those of one step are in parallel. */
export type Route = readonly (readonly string[])[];

export interface CoveredUnit extends ProtectedUnitConfig {
  readonly id: string;
  /** The key that holds its `switch`. */
  readonly key: KeyPath;
}

/** A group under `redundancy`, or the 1:1 pair of a chain or of an antenna's LNB. */
export interface GroupPlan extends Omit<GroupConfig, 'units'> {
  readonly id: string;
  readonly spareKey: KeyPath;
  readonly units: readonly CoveredUnit[];
}
