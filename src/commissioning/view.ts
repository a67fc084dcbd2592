import type { ProcedureName, Report } from './procedures/report.js';
import type { PointingModel } from '../mount/pointing-model.js';

/** `finished` waits to be accepted; `stopped` ended early and has only a reason. */
export type RunState = 'running' | 'finished' | 'stopped' | 'accepted';

export type RunView = {
  readonly procedure: ProcedureName;
  readonly state: RunState;
  readonly started: string;
  readonly progressPct: number;
  readonly step: string;
  readonly reason: string | null;
  readonly report: Report | null;
};

/** The answer to the `commissioning` query. */
export type CommissioningView = {
  readonly antenna: string;
  /** The latest procedure since the daemon started. */
  readonly run: RunView | null;
  readonly pointingModel: PointingModel;
  readonly peaks: number;
  readonly accepted: Partial<Record<ProcedureName, Report & { readonly time: string }>>;
};
