import type { VNode } from 'preact';
import type { PointView } from '../../../api/types.js';
import { ConfirmedAction, Refusal } from '../../parts/action.js';
import { Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { usePoints } from '../../station/catalogue.js';
import { valueAt } from '../../station/mirror.js';
import { useSender } from '../../station/sender.js';
import { useLive, useStation } from '../../station/store.js';
import { decimalsOf, fixed, quantity, UNKNOWN } from '../../text/format.js';

function Figure({ point }: { point: PointView }): VNode {
  const value = useStation((state) => valueAt(state, point.name));
  const sigma = useStation((state) => valueAt(state, `${point.name}Sigma`));
  const live = useLive();
  if (typeof value !== 'number') {
    return <Fact label={point.label}>{live ? 'Not yet measured' : UNKNOWN}</Fact>;
  }
  const decimals = decimalsOf(point, 0.5);
  const text =
    typeof sigma === 'number' && sigma > 0
      ? `${fixed(value, decimals)}\u00a0±\u00a0${quantity(sigma, decimals, point.unit)}`
      : `${quantity(value, decimals, point.unit)}${sigma === 0 ? ', configured' : ''}`;
  return <Fact label={point.label}>{text}</Fact>;
}

/** The play, speed and lag that have been measured in service. Each has a twin point, its sigma. */
export function Wear({ id: antenna }: { id: string }): VNode | null {
  const sender = useSender();
  const points = usePoints(`antennas.${antenna}.wear.`).filter(
    ({ name }) => !name.endsWith('Sigma'),
  );
  if (points.length === 0) return null;
  return (
    <Panel title="What has been learnt of the mount" class="details wear">
      <dl class="facts">
        {points.map((point) => (
          <Figure key={point.name} point={point} />
        ))}
      </dl>
      <div class="buttons">
        <ConfirmedAction
          by={sender}
          command={{ type: 'accept-wear', antenna }}
          question="Take these figures as normal? Wear is then judged against them."
          yes="Take them"
        >
          Take as normal…
        </ConfirmedAction>
        <ConfirmedAction
          by={sender}
          command={{ type: 'accept-wear', antenna, forget: true }}
          question="Forget these figures and measure afresh, as after a repair?"
          yes="Forget them"
        >
          Measure afresh…
        </ConfirmedAction>
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}
