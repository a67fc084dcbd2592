import type { VNode } from 'preact';
import type { AntennaSetup, PointView } from '../../../api/types.js';
import { Action, Refusal } from '../../parts/action.js';
import { Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { usePoints } from '../../station/catalogue.js';
import { useSender } from '../../station/sender.js';
import { valueAt } from '../../station/mirror.js';
import { useStation } from '../../station/store.js';
import { pointText, quantity, words } from '../../text/format.js';

/** What the rest of this view, or another, already shows. */
const SHOWN =
  /^(mode|phase|state|basis|doubt|target|(axis|demand|predicted|estimate)?(az|el)Deg|errorDeg|levelDbm|locked|probing|moving|fault|hold.*|plan|procedure.*|(lnb|wear)\..*)$/i;

function Known({ point }: { point: PointView }): VNode | null {
  const value = useStation((state) => valueAt(state, point.name));
  return value === null ? null : <Fact label={point.label}>{pointText(point, value)}</Fact>;
}

function DeIcing({ antenna }: { antenna: string }): VNode | null {
  const sender = useSender();
  const now = useStation(({ antennas }) => antennas[antenna]?.deIcing?.mode);
  if (now === undefined) return null;
  return (
    <>
      <div class="buttons">
        <span class="wide">De-icing</span>
        {['auto', 'on', 'off'].map((mode) => (
          <Action
            key={mode}
            by={sender}
            command={{ type: 'de-ice', antenna, mode }}
            disabled={mode === now}
            class="small"
          >
            {words(mode)}
          </Action>
        ))}
      </div>
      <Refusal of={sender} />
    </>
  );
}

/** Whatever else the station knows of the antenna. */
export function Details({ setup }: { setup: AntennaSetup }): VNode {
  const prefix = `antennas.${setup.id}.`;
  const points = usePoints(prefix).filter(
    ({ name, type }) => type !== 'json' && !SHOWN.test(name.slice(prefix.length)),
  );
  return (
    <Panel title="Details" class="details">
      <dl class="facts">
        <Fact label="Half-power beamwidth">{quantity(setup.beamwidthDeg, 2, '°')}</Fact>
        {points.map((point) => (
          <Known key={point.name} point={point} />
        ))}
      </dl>
      <DeIcing antenna={setup.id} />
    </Panel>
  );
}
