import type { VNode } from 'preact';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { Icon } from '../../parts/icon.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Status, Why } from '../../parts/status.js';
import { useSender } from '../../station/sender.js';
import type { ChainState } from '../../station/model.js';
import { useIds, useStation } from '../../station/store.js';
import { chainCondition } from '../../text/conditions.js';
import { quantity } from '../../text/format.js';
import { Diagram } from './diagram.js';
import { Downlink } from './downlink.js';
import { Interlocks } from './interlocks.js';
import { Settings } from './settings.js';
import './rf.css';

function Carrier({ id, chain }: { id: string; chain: ChainState }): VNode {
  const sender = useSender();
  const target = useStation(({ antennas }) => antennas[chain.antenna]?.target);
  const to = chain.switch?.position === 'main' ? 'standby' : 'main';
  const frequency =
    chain.frequencyMHz === null ? '' : ` on ${quantity(chain.frequencyMHz, 3, 'MHz')}`;
  return (
    <>
      <div class="buttons">
        <ConfirmedAction
          by={sender}
          class="primary"
          command={{ type: 'transmit', chain: id, on: true }}
          disabled={chain.requested === true}
          question={`Radiate from ${chain.antenna} towards ${target ?? 'where it points'}${frequency}?`}
          yes="Turn RF on"
        >
          <Icon name="on-air" /> Transmit…
        </ConfirmedAction>
        <Action by={sender} command={{ type: 'transmit', chain: id, on: false }}>
          <Icon name="mute" /> Mute
        </Action>
        {chain.switch && (
          <ConfirmedAction
            by={sender}
            command={{ type: 'change-over', chain: id, to }}
            question={`Put the ${to} amplifier on line? A carrier drops while the switch moves.`}
            yes="Change over"
          >
            Change to {to}…
          </ConfirmedAction>
        )}
        <Action by={sender} command={{ type: 'reset', chain: id }}>
          Reset
        </Action>
      </div>
      <Refusal of={sender} />
    </>
  );
}

function Chain({ id }: { id: string }): VNode | null {
  const chain = useStation(({ chains }) => chains[id]);
  if (!chain) return null;
  const condition = chainCondition(chain);
  return (
    <>
      <Panel
        title={id}
        class="card chain"
        aside={
          <>
            <Status {...condition} />
            <Why {...condition} />
          </>
        }
      >
        <Carrier id={id} chain={chain} />
        <Diagram id={id} chain={chain} />
      </Panel>
      <Interlocks id={id} chain={chain} />
      <Settings id={id} chain={chain} />
    </>
  );
}

export function RfView(): VNode {
  const chains = useIds('chains');
  const antennas = useIds('antennas');
  return (
    <>
      <ViewHead title="RF chains" />
      <div class="rf">
        {chains.length === 0 && <Empty>This station has no transmit chain.</Empty>}
        {chains.map((id) => (
          <Chain key={id} id={id} />
        ))}
        {antennas.map((id) => (
          <Downlink key={id} id={id} />
        ))}
      </div>
    </>
  );
}
