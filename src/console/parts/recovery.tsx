import type { ComponentChildren, VNode } from 'preact';
import type { AntennaState, ChainState, LostOrder } from '../../api/types.js';
import { type Sender, useSender } from '../station/sender.js';
import { useNow, useStation } from '../station/store.js';
import { whenOf } from '../text/format.js';
import { orderText } from '../text/pointing.js';
import { Action, Refusal } from './action.js';
import { Panel } from './panel.js';
import { Transmit } from './transmit.js';

interface StepProps {
  readonly id: string;
  readonly by: Sender;
  /** An earlier step must be done first. */
  readonly waits: boolean;
}

function Step({
  text,
  children,
}: {
  text: ComponentChildren;
  children?: ComponentChildren;
}): VNode {
  return (
    <li>
      <div class="buttons">
        <p class="wide">{text}</p>
        {children}
      </div>
    </li>
  );
}

/** The cause may be long over, so it is told as of its time. */
function Loss({ what, time, cause }: { what: string; time: string; cause: string }): VNode {
  const nowMs = useNow(60_000);
  return (
    <>
      <b>{what}</b> was lost at {whenOf(time, nowMs)} UTC. The cause then: “{cause}”.
    </>
  );
}

const WAITS: Readonly<Record<string, string>> = {
  'lock-out': 'An engineer must lift the lock-out.',
  'wind-stow': 'Wait for the wind to drop. The wind stow then ends by itself.',
  procedure: 'Wait for the procedure to end, or abort it.',
};

const needsReset = ({ hold, fault }: AntennaState): boolean =>
  hold === 'emergency-stop' || fault !== null;

function HoldStep({
  id,
  by,
  antenna,
}: Omit<StepProps, 'waits'> & { antenna: AntennaState }): VNode {
  if (!needsReset(antenna)) return <Step text={WAITS[antenna.hold ?? '']} />;
  const text =
    antenna.hold === 'emergency-stop'
      ? 'Make sure that everyone is clear, release any stop button, and reset the emergency stop.'
      : 'Find the cause of the fault, then reset it.';
  return (
    <Step text={text}>
      <Action by={by} class="primary" command={{ type: 'reset', antenna: id }}>
        Reset {id}
      </Action>
    </Step>
  );
}

function OrderStep({ id, by, waits, lost }: StepProps & { lost: LostOrder }): VNode {
  return (
    <Step text={<Loss what="The order" {...lost} />}>
      <Action by={by} class="primary" command={lost.command} disabled={waits}>
        {orderText(lost)} again
      </Action>
      {/* Only a stop drops the offer, and under a hold it would halt a wind stow. */}
      <Action by={by} command={{ type: 'stop', antenna: id }} disabled={waits}>
        Leave it stopped
      </Action>
    </Step>
  );
}

function CarrierStep({ id, by, waits, chain }: StepProps & { chain: ChainState }): VNode | null {
  const lost = chain.lostCarrier;
  if (lost === null) return null;
  const what = `The carrier of ${id}${lost.aim ? ` towards ${lost.aim}` : ''}`;
  return (
    <Step text={<Loss what={what} {...lost} />}>
      <Transmit by={by} id={id} chain={chain} disabled={waits}>
        Transmit again…
      </Transmit>
      <Action by={by} command={{ type: 'transmit', chain: id, on: false }}>
        Leave it off
      </Action>
    </Step>
  );
}

/** What an antenna and its chains have lost, and the steps back to service, in order. */
export function Recovery({ id }: { id: string }): VNode {
  const by = useSender();
  const antenna = useStation(({ antennas }) => antennas[id]);
  const chains = Object.entries(useStation((state) => state.chains)).filter(
    ([, chain]) => chain.antenna === id && chain.lostCarrier !== null,
  );
  if (!antenna || (!needsReset(antenna) && antenna.lostOrder === null && chains.length === 0)) {
    // The last step may have been done, but not stored.
    return <Refusal of={by} />;
  }
  const { hold, lostOrder } = antenna;
  const held = hold !== null || needsReset(antenna);
  return (
    <Panel title={`Recovery of ${id}`} class="recovery">
      <ol>
        {held && <HoldStep id={id} by={by} antenna={antenna} />}
        {lostOrder && <OrderStep id={id} by={by} waits={held} lost={lostOrder} />}
        {chains.map(([chainId, chain]) => (
          <CarrierStep
            key={chainId}
            id={chainId}
            by={by}
            waits={held || lostOrder !== null}
            chain={chain}
          />
        ))}
      </ol>
      <Refusal of={by} />
    </Panel>
  );
}
