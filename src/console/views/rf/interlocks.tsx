import type { VNode } from 'preact';

import type { ChainState } from '../../../api/types.js';
import { Panel } from '../../parts/panel.js';
import { Status } from '../../parts/status.js';
import { words } from '../../text/format.js';

function Names({ title, names }: { title: string; names: [string, unknown][] }): VNode | null {
  if (names.length === 0) return null;
  return (
    <div>
      <h3>{title}</h3>
      <p class="hint">
        {names.map(([name]) => words(name).replaceAll(' ', '\u00a0')).join('\u00a0· ')}
      </p>
    </div>
  );
}

export function Interlocks({ id, chain }: { id: string; chain: ChainState }): VNode {
  const all = Object.entries(chain.interlocks);
  const named = (...states: (string | null)[]): typeof all =>
    all.filter(([, state]) => states.includes(state));
  const [active, clear] = [named('tripped', 'unknown', 'clearing', 'waived'), named('clear')];

  return (
    <Panel
      title={`Interlocks of ${id}`}
      aside={
        <small>
          {chain.requested === null
            ? 'Not known'
            : `${clear.length} of ${clear.length + active.length} clear`}
        </small>
      }
    >
      {active.length > 0 && (
        <ul class="rows">
          {active.map(([name, state]) => (
            <li key={name}>
              <b class="wide">{words(name)}</b>
              <Status
                tone={state === 'clearing' ? 'busy' : 'caution'}
                word={state === 'unknown' ? 'No reading' : words(state)}
              />
            </li>
          ))}
        </ul>
      )}
      <Names title="Clear" names={clear} />
      <Names title="Not fitted" names={named('not-fitted')} />
    </Panel>
  );
}
