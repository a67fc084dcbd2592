import type { VNode } from 'preact';
import { Action, Refusal } from '../../parts/action.js';
import { Panel } from '../../parts/panel.js';
import { Status, WorstAlarm } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { type Sender, useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { chainCondition } from '../../text/conditions.js';
import { quantity } from '../../text/format.js';

function Row({
  id,
  chosen,
  sender,
}: {
  id: string;
  chosen: boolean;
  sender: Sender;
}): VNode | null {
  const chain = useStation(({ chains }) => chains[id]);
  if (!chain) return null;
  const { frequencyMHz, polarisation, eirpDbw } = chain;
  return (
    <li>
      <span class="carrier-name">
        <a href={linkTo('rf', id)} aria-current={chosen ? 'true' : undefined}>
          {id}
        </a>
        <WorstAlarm of={[id, ...(chain.path ?? [])]} />
      </span>
      <Status {...chainCondition(chain)} />
      <small>
        {quantity(frequencyMHz, 1, 'MHz')} {polarisation?.[0]?.toUpperCase()}
      </small>
      <small>{quantity(eirpDbw, 1, 'dBW')}</small>
      <Action
        by={sender}
        class="small"
        label={`Mute ${id}`}
        command={{ type: 'transmit', chain: id, on: false }}
      >
        Mute
      </Action>
    </li>
  );
}

/** Every chain on a line of its own. The one that is chosen has its panels below. */
export function Carriers({ ids, chosen }: { ids: readonly string[]; chosen: string }): VNode {
  const sender = useSender();
  return (
    <Panel title="Carriers" class="carriers" aside={<small>Choose one for its controls</small>}>
      <ul class="rows">
        {ids.map((id) => (
          <Row key={id} id={id} chosen={id === chosen} sender={sender} />
        ))}
      </ul>
      <Refusal of={sender} />
    </Panel>
  );
}
