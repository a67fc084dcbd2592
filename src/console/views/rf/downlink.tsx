import type { VNode } from 'preact';
import { ConfirmedAction, Refusal } from '../../parts/action.js';
import { CommandForm, Field, numberIn } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { Status } from '../../parts/status.js';
import { useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { quantity, words } from '../../text/format.js';

/** The receiving side of an antenna, where it has an LNB or a receiver that can be tuned. */
export function Downlink({ id: antenna }: { id: string }): VNode | null {
  const sender = useSender();
  const downlink = useStation(({ antennas }) => antennas[antenna]?.downlink);
  const lnb = useStation(({ antennas }) => antennas[antenna]?.lnb);
  if (!downlink && !lnb) return null;
  const position = lnb?.switch?.position;
  const to = position === 'main' ? 'standby' : 'main';
  return (
    <Panel title={`Downlink of ${antenna}`}>
      <dl class="facts">
        <Fact label="Frequency">{quantity(downlink?.frequencyMHz, 3, 'MHz')}</Fact>
        <Fact label="At the receiver">{quantity(downlink?.ifMHz, 3, 'MHz')}</Fact>
        {downlink?.polarisation && <Fact label="Polarisation">{words(downlink.polarisation)}</Fact>}
        {(['main', 'standby'] as const).map(
          (side) =>
            lnb?.[side] && (
              <Fact key={side} label={`${words(side)} LNB${side === position ? ', on line' : ''}`}>
                {lnb[side].healthy === false && <Status tone="bad" word="Fault" />}{' '}
                {quantity(lnb[side].currentMa, 0, 'mA')}
              </Fact>
            ),
        )}
      </dl>
      <CommandForm
        by={sender}
        command={{ type: 'tune-downlink', antenna }}
        read={(values) => ({ frequencyMHz: numberIn(values, 'MHz', 'the frequency') })}
        submit="Tune"
      >
        <Field label="Downlink frequency, MHz" name="MHz" />
      </CommandForm>
      {lnb?.switch && (
        <div class="buttons">
          <ConfirmedAction
            by={sender}
            command={{ type: 'change-over-lnb', antenna, to }}
            question={`Put the ${to} LNB on line? Reception breaks for a moment.`}
            yes="Change over"
          >
            Change to {to} LNB…
          </ConfirmedAction>
        </div>
      )}
      <Refusal of={sender} />
    </Panel>
  );
}
