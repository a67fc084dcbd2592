import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TargetView } from '../../../api/types.js';
import { Action, Refusal } from '../../parts/action.js';
import { Filter } from '../../parts/form.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Status } from '../../parts/status.js';
import { useSender } from '../../station/sender.js';
import { useTargets } from '../../station/queries.js';
import { useLive } from '../../station/store.js';
import { capital, quantity, words } from '../../text/format.js';
import { AddGeostationary, Search } from './add-target.js';
import { CatalogueSources } from './sources.js';
import './targets.css';

function Row({ target }: { target: TargetView }): VNode {
  const sender = useSender();
  const { id, label, name, motion, look, problem, elementsAgeDays, elementsHealth, added } = target;
  const days = Math.max(0, elementsAgeDays ?? 0);
  const amount = motion === 'reported' ? quantity(86_400 * days, 0, 's') : quantity(days, 1, 'd');
  const age = elementsAgeDays === null ? '' : `, ${amount} old`;
  return (
    <li data-risen={!!look && look.elDeg >= 0}>
      <span class="target-name">
        <b>{label}</b> {label !== id ? <small>{id}</small> : name !== id && <small>{name}</small>}
        <small class="target-kind">
          {problem === null ? words(motion) + age : capital(problem)}
        </small>
      </span>
      {elementsHealth !== null && elementsHealth !== 'fresh' && (
        <Status tone="caution" word={words(elementsHealth)} />
      )}
      {added && (
        <Action
          by={sender}
          class="small"
          label={`Remove ${id}`}
          command={{ type: 'remove-target', target: id }}
        >
          Remove
        </Action>
      )}
      <span class="target-group">
        <span class="target-angle">
          <small>Az</small> {quantity(look?.azDeg, 1, '°')}
        </span>
        <span class="target-angle">
          <small>El</small> {quantity(look?.elDeg, 1, '°')}
        </span>
      </span>
      <Refusal of={sender} />
    </li>
  );
}

export function TargetsView(): VNode {
  const [text, setText] = useState('');
  const live = useLive();
  const targets = useTargets().filter(({ id, label, name }) =>
    `${id} ${label} ${name ?? ''}`.toLowerCase().includes(text),
  );
  return (
    <>
      <ViewHead title="Targets">
        <Filter label="Filter the targets" onText={setText} />
      </ViewHead>
      <div class="split aside-last">
        <div class="stack">
          <Search />
          <Panel
            title="This station's targets"
            aside={<small>Track one from an antenna's view</small>}
          >
            {targets.length === 0 && <Empty>{live ? 'None' : 'Not known'}</Empty>}
            <ul class="rows targets">
              {targets.map((target) => (
                <Row key={target.id} target={target} />
              ))}
            </ul>
          </Panel>
        </div>
        <div class="stack">
          <CatalogueSources />
          <AddGeostationary />
        </div>
      </div>
    </>
  );
}
