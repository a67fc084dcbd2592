import type { VNode } from 'preact';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { CommandForm, Field, numberIn } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { quantity, words } from '../../text/format.js';

const NUDGES_DEG = [-1, -0.2, 0.2, 1];

/** The feed rotator of an antenna, where it has one. */
export function Feed({ id: antenna }: { id: string }): VNode | null {
  const sender = useSender();
  const feed = useStation(({ antennas }) => antennas[antenna]?.feed);
  if (!feed) return null;
  const other = feed.polarisation === 'vertical' ? 'horizontal' : 'vertical';
  return (
    <Panel title={`Feed of ${antenna}`} aside={<small>{words(feed.mode)}</small>}>
      <dl class="facts">
        <Fact label="Polarisation">{words(feed.polarisation)}</Fact>
        <Fact label="Angle">{quantity(feed.angleDeg, 2, '°')}</Fact>
        <Fact label="Error">{quantity(feed.errorDeg, 2, '°')}</Fact>
        <Fact label="The satellite's trim">{quantity(feed.trimDeg, 2, '°')}</Fact>
      </dl>
      <div class="buttons even" role="group" aria-label="Nudge the feed">
        {NUDGES_DEG.map((byDeg) => (
          <Action key={byDeg} by={sender} command={{ type: 'nudge-feed', antenna, byDeg }}>
            {`${byDeg < 0 ? '−' : '+'}${Math.abs(byDeg)}°`}
          </Action>
        ))}
      </div>
      <CommandForm
        by={sender}
        command={{ type: 'point-feed', antenna }}
        read={(values) => ({ angleDeg: numberIn(values, 'deg', 'the angle') })}
        submit="Turn"
      >
        <Field label="Feed angle, °" name="deg" />
      </CommandForm>
      <div class="buttons">
        <Action by={sender} command={{ type: 'follow-skew', antenna }}>
          Follow the skew
        </Action>
        {feed.polarisation !== 'both' && (
          <ConfirmedAction
            by={sender}
            command={{ type: 'follow-skew', antenna, polarisation: other }}
            question={`Turn the feed of ${antenna} to ${other}?`}
            yes="Turn it"
          >
            Turn to {other}…
          </ConfirmedAction>
        )}
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}
