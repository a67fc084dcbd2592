import type { VNode } from 'preact';
import { Panel } from '../../parts/panel.js';
import { DoubtMark } from '../../parts/pointing.js';
import { Fact } from '../../parts/readout.js';
import { Failover, Status, Why, WorstAlarm } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { useStation } from '../../station/store.js';
import { chainCondition } from '../../text/conditions.js';
import { quantity, UNKNOWN } from '../../text/format.js';

export function ChainCard({ id }: { id: string }): VNode | null {
  const chain = useStation(({ chains }) => chains[id]);
  const powerDbm = useStation(({ devices }) => devices[chain?.amplifier ?? '']?.forwardPowerDbm);
  if (!chain) return null;
  const condition = chainCondition(chain);
  const role = chain.switch && chain.units.find(({ device }) => device === chain.amplifier)?.role;
  return (
    <Panel
      title={id}
      href={linkTo('rf', id)}
      class="card chain-card"
      aside={
        <>
          <Status {...condition} />
          <WorstAlarm of={[id, ...chain.units.map(({ device }) => device)]} />
          <Why {...condition} />
        </>
      }
    >
      <dl class="facts across">
        <Fact label="Antenna">
          {chain.antenna} <DoubtMark id={chain.antenna} />
        </Fact>
        <Fact label="Amplifier">
          {chain.amplifier ?? UNKNOWN}
          {role && ` (${role})`}
        </Fact>
        <Fact label="Output">{quantity(chain.transmitting ? powerDbm : null, 1, 'dBm')}</Fact>
        <Fact label="EIRP">{quantity(chain.eirpDbw, 1, 'dBW')}</Fact>
      </dl>
      <Failover chain={chain} />
    </Panel>
  );
}
