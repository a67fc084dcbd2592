import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SectorView } from '../../../api/types.js';
import { ConfirmedAction, Refusal } from '../../parts/action.js';
import type { AntennaProps } from '../../parts/antenna-readouts.js';
import { Key } from '../../parts/key.js';
import { Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { DeckPlot } from '../../parts/sky-plot/deck-plot.js';
import { Status } from '../../parts/status.js';
import { isDriven } from '../../station/catalogue.js';
import { useQuery } from '../../station/queries.js';
import { useSender } from '../../station/sender.js';
import { quantity } from '../../text/format.js';

export function Deck({ setup, antenna }: AntennaProps): VNode {
  const sender = useSender();
  const all = useQuery<SectorView[]>('forbidden-sectors').answer;
  const sectors = useMemo(() => all?.filter((each) => each.antenna === setup.id) ?? [], [all]);
  const state = antenna.unwinding ? 'Unwinding' : antenna.blocked && 'Blocked';
  return (
    <Panel title="Deck" class="deck" aside={state && <Status tone="caution" word={state} />}>
      <div class="deck-body">
        <div>
          <DeckPlot setup={setup} antenna={antenna} sectors={sectors} />
          <Key
            entries={{
              dots: 'Beam',
              ...(setup.horizon.length > 0 && { mask: 'Obstruction' }),
              ...(sectors.length > 0 && { forbidden: 'No transmit' }),
              limits: 'Limits',
            }}
          />
        </div>
        <div class="stack">
          <dl class="facts">
            <Fact label="Beam from the bow">{quantity(antenna.deckAzDeg, 1, '°')}</Fact>
            <Fact label="Beam above the deck">{quantity(antenna.deckElDeg, 1, '°')}</Fact>
            <Fact label="Heading error">{quantity(antenna.headingErrorDeg, 2, '°')}</Fact>
            <Fact label="Room before it must unwind">{quantity(antenna.unwindInDeg, 0, '°')}</Fact>
          </dl>
          {isDriven(setup) && (
            <div class="buttons">
              <ConfirmedAction
                by={sender}
                command={{ type: 'unwind', antenna: setup.id }}
                question="Unwind the cable now? The antenna is muted while it turns round."
                yes="Unwind"
              >
                Unwind…
              </ConfirmedAction>
            </div>
          )}
          <Refusal of={sender} />
        </div>
      </div>
    </Panel>
  );
}
