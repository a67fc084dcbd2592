import type { Context } from '../context.js';
import type { LineUpResult } from '../line-up/results.js';
import type { ServiceConfig } from './config.js';
import type { ServiceSet } from './set.js';

/** An entry in the answer to the `services` query. */
export type ServiceView = ServiceConfig & {
  readonly id: string;
  /** By a command, not by the config. */
  readonly saved: boolean;
  /** What its line-ups found. Its settings above include that. */
  readonly lineUps: readonly LineUpResult[];
};

export function addServiceQueries(context: Context, set: () => ServiceSet | undefined): void {
  context.addQuery({
    name: 'services',
    summary: 'What each service consists of; its state is among the points',
    fields: {},
    run: (): ServiceView[] =>
      (set()?.directory.all() ?? []).map(({ id, config }) => ({
        id,
        ...config,
        saved: set()?.isConfigured(id) === false,
        lineUps: set()?.lineUpOf(id).results ?? [],
      })),
  });
}
