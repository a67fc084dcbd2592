import type { VNode } from 'preact';
import type { ChainState } from '../../../api/types.js';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { Icon } from '../../parts/icon.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Pointing } from '../../parts/pointing.js';
import { Recovery } from '../../parts/recovery.js';
import { Failover, Status, Why } from '../../parts/status.js';
import { Transmit } from '../../parts/transmit.js';
import { useSender } from '../../station/sender.js';
import { useIds, useStation } from '../../station/store.js';
import { chainCondition } from '../../text/conditions.js';
import { UNKNOWN } from '../../text/format.js';
import { Carriers } from './carriers.js';
import { Diagram } from './diagram.js';
import { Downlink } from './downlink.js';
import { Feed } from './feed.js';
import { Group } from './group.js';
import { Interlocks } from './interlocks.js';
import { Settings } from './settings.js';
import './rf.css';

function Carrier({ id, chain }: { id: string; chain: ChainState }): VNode {
  const sender = useSender();
  const to = chain.switch?.position === 'main' ? 'standby' : 'main';
  return (
    <>
      <div class="buttons">
        <Transmit by={sender} id={id} chain={chain}>
          <Icon name="on-air" /> Transmit…
        </Transmit>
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
        {chain.switch && (
          <small>
            Switch:{' '}
            {(chain.switch.step === 'idle' ? chain.switch.position : chain.switch.step) ?? UNKNOWN}
          </small>
        )}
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
      <Failover chain={chain} />
      <Pointing id={chain.antenna} />
      <Carrier id={id} chain={chain} />
    </Panel>
  );
}

function Details({ id }: { id: string }): VNode | null {
  const chain = useStation(({ chains }) => chains[id]);
  if (!chain) return null;
  return (
    <>
      <Settings id={id} chain={chain} />
      <Interlocks id={id} chain={chain} />
    </>
  );
}

export function RfView({ item }: { item: string }): VNode {
  const chains = useIds('chains');
  const antennas = useIds('antennas');
  const groups = useIds('redundancy');
  const chosen = chains.includes(item) ? item : (chains[0] ?? '');
  return (
    <>
      <ViewHead title="RF chains" />
      <div class="rf">
        {chains.length === 0 && <Empty>This station has no transmit chain.</Empty>}
        {antennas.map((id) => (
          <Recovery key={id} id={id} />
        ))}
        <div class="rf-top">
          <div>
            {chains.length > 1 && <Carriers ids={chains} chosen={chosen} />}
            <Chain key={chosen} id={chosen} />
          </div>
          <div>
            <Diagram side="transmit" />
            <Diagram side="receive" />
          </div>
        </div>
        <Details key={chosen} id={chosen} />
        {antennas.map((id) => (
          <Feed key={id} id={id} />
        ))}
        {groups.map((id) => (
          <Group key={id} id={id} />
        ))}
        {antennas.map((id) => (
          <Downlink key={id} id={id} />
        ))}
      </div>
    </>
  );
}
