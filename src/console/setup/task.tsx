import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Problem } from '../parts/action.js';
import { Mistake } from '../parts/form.js';
import { post, reasonOf } from '../station/http.js';

/** A search tries seven line settings in turn. */
const TIME_LIMIT_MS = 90_000;

export const ask = <Answer,>(step: string, body: object = {}): Promise<Answer> =>
  post(`setup/${step}`, body, TIME_LIMIT_MS);

export interface Task {
  readonly state: { readonly busy?: boolean; readonly text?: string; readonly problem?: string };
  /** `work` gives the words for its outcome. */
  readonly start: (doing: string, work: () => Promise<string>) => void;
  readonly forget: () => void;
}

export function useTask(): Task {
  const [state, setState] = useState<Task['state']>({});
  return {
    state,
    forget: () => setState((now) => (now.busy ? now : {})),
    start(doing, work) {
      setState({ busy: true, text: doing });
      work().then(
        (text) => setState({ text }),
        (error) =>
          setState({ problem: error instanceof Mistake ? error.message : reasonOf(error) }),
      );
    },
  };
}

export function Outcome({ of: { state } }: { of: Task }): VNode {
  return (
    <>
      {state.text && <p role="status">{state.text}</p>}
      <Problem text={state.problem} />
    </>
  );
}

/** Always there and enabled, so that it can be hit without looking. */
export function StopButton({ of }: { of: Task }): VNode {
  const stop = (): void =>
    void ask('stop').catch(() =>
      of.start('', () => Promise.reject(new Mistake('the stop was not taken; cut the power'))),
    );
  return (
    <button type="button" onClick={stop}>
      Stop
    </button>
  );
}
