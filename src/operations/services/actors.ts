import { fromPromise, type PromiseActorLogic } from 'xstate';
import { serviceMachine } from './machine.js';
import type { ServiceRun } from './run.js';

interface Owner {
  run(): ServiceRun | null;
  /** Stops the services that it cannot run beside, and tells whether there was one. */
  makeRoom(): boolean;
}

/** The service's chart, with each of its steps joined to the run that is under way. */
export function machineFor(owner: Owner): typeof serviceMachine {
  const step = (
    work: (run: ServiceRun, aborted: () => boolean) => Promise<void>,
  ): PromiseActorLogic<void> =>
    fromPromise<void>(async ({ signal }) => {
      const run = owner.run();
      if (run) await work(run, () => signal.aborted);
    });
  return serviceMachine.provide({
    actors: {
      clear: step(({ steps }) =>
        steps.clear(!owner.makeRoom() && owner.run()?.job.booking === null),
      ),
      order: step(({ steps }) => steps.order()),
      tune: step(({ steps }, aborted) => steps.tune(aborted)),
      key: step(({ steps }) => steps.key()),
      mute: step(({ steps, endedBy }) => steps.mute(endedBy)),
    },
    actions: { silence: () => owner.run()?.silence() },
  });
}
