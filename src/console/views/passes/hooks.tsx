import type { VNode } from 'preact';
import type { HookPoints } from '../../../api/types.js';
import { Panel } from '../../parts/panel.js';
import { Status, Why } from '../../parts/status.js';
import { useStation } from '../../station/store.js';
import type { Condition } from '../../text/conditions.js';
import { capital, dateTimeOf } from '../../text/format.js';

function conditionOf({ running, lastResult }: HookPoints): Condition {
  if (running === null) return { tone: 'unknown', word: 'Unknown' };
  if (running) return { tone: 'busy', word: 'Running' };
  if (lastResult === null) return { tone: 'rest', word: 'Not run yet' };
  if (lastResult === 'ok') return { tone: 'good', word: 'Ran' };
  return { tone: 'caution', word: 'Failed', why: capital(lastResult) };
}

/** The programs and webhooks that the config runs for each pass. */
export function Hooks(): VNode | null {
  const hooks = useStation(({ station }) => station.hooks);
  if (hooks === undefined) return null;
  return (
    <Panel title="Hooks">
      <ul class="rows hooks">
        {Object.entries(hooks).map(([id, hook]) => (
          <li key={id}>
            <b class="wide">{id}</b>
            {hook.lastEnded && !hook.running && <small>{dateTimeOf(hook.lastEnded)}</small>}
            <Status {...conditionOf(hook)} />
            <Why {...conditionOf(hook)} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}
