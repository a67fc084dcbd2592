import type { VNode } from 'preact';
import { Icon } from '../../parts/icon.js';
import { Panel } from '../../parts/panel.js';
import { Status } from '../../parts/status.js';
import type { ChainState } from '../../station/model.js';
import { words } from '../../text/format.js';

export function Interlocks({ id, chain }: { id: string; chain: ChainState }): VNode {
  const all = Object.entries(chain.interlocks);
  const named = (...states: (string | null)[]): typeof all =>
    all.filter(([, state]) => states.includes(state));
  const [active, clear] = [named('tripped', 'unknown', 'clearing'), named('clear')];
  const absent = named('not-fitted').map(([name]) => words(name));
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
      <ul class="clear-interlocks" aria-label="Clear">
        {clear.map(([name]) => (
          <li key={name}>
            <Icon name="good" />
            {words(name)}
          </li>
        ))}
      </ul>
      {absent.length > 0 && <p class="hint">Not fitted: {absent.join(', ')}.</p>}
    </Panel>
  );
}
