import type { ComponentChildren, VNode } from 'preact';
import type { ChainState } from '../../api/types.js';
import type { Sender } from '../station/sender.js';
import { useStation } from '../station/store.js';
import { quantity } from '../text/format.js';
import { aimText, isDoubted } from '../text/pointing.js';
import { ConfirmedAction } from './action.js';

interface Props {
  readonly by: Sender;
  readonly id: string;
  readonly chain: ChainState;
  readonly disabled?: boolean;
  readonly children: ComponentChildren;
}

/** The button that asks for a carrier. Its question says where the carrier would go now. */
export function Transmit({ by, id, chain, disabled, children }: Props): VNode {
  const aim = useStation(({ antennas }) => aimText(antennas[chain.antenna]));
  const doubted = useStation(({ antennas }) => isDoubted(antennas[chain.antenna]));
  const frequency =
    chain.frequencyMHz === null ? '' : ` on ${quantity(chain.frequencyMHz, 3, 'MHz')}`;
  const question = `Radiate from ${chain.antenna} towards ${aim}${frequency}?`;
  const before = chain.lostCarrier?.aim;
  const change =
    before && before !== aim ? ` The carrier that was lost went towards ${before}.` : '';
  const caveat = ' The pointing is in doubt, so the carrier waits until that doubt ends.';
  return (
    <ConfirmedAction
      by={by}
      class="primary"
      command={{ type: 'transmit', chain: id, on: true }}
      disabled={disabled || chain.requested === true}
      question={question + change + (doubted ? caveat : '')}
      yes="Turn RF on"
    >
      {children}
    </ConfirmedAction>
  );
}
