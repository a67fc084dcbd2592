import type { VNode } from 'preact';
import type { TransponderView } from '../../../api/types.js';
import { Problem, Refusal } from '../../parts/action.js';
import { CommandForm, Field, numberIn, Select } from '../../parts/form.js';
import { Empty, Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { useQuery } from '../../station/queries.js';
import { type Sender, useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { quantity } from '../../text/format.js';

function Dials({ id }: { id: string }): VNode | null {
  const radio = useStation(({ antennas }) => antennas[id]?.radio);
  if (!radio) return null;
  const dial = (hz: number, mode: string | null): string =>
    `${quantity(hz / 1e6, 5, 'MHz')} ${mode ?? ''}`;
  const { receiveHz, transmitHz, toneHz, offsetHz } = radio;
  return (
    <dl class="facts">
      {receiveHz !== null && <Fact label="Receive">{dial(receiveHz, radio.mode)}</Fact>}
      {transmitHz !== null && <Fact label="Transmit">{dial(transmitHz, radio.uplinkMode)}</Fact>}
      {toneHz !== null && <Fact label="Tone">{quantity(toneHz, 1, 'Hz')}</Fact>}
      {offsetHz !== null && <Fact label="From centre">{quantity(offsetHz / 1000, 2, 'kHz')}</Fact>}
    </dl>
  );
}

interface TuningProps {
  readonly by: Sender;
  readonly antenna: string;
  readonly chosen: TransponderView;
}

function Tuning({ by, antenna, chosen }: TuningProps): VNode {
  const command = { type: 'tune-radio', antenna };
  const { id, downlinkTrimHz, uplinkTrimHz } = chosen;
  return (
    <>
      {chosen.widthHz > 0 && (
        <CommandForm
          by={by}
          command={command}
          read={(values) => ({ offsetHz: Math.round(1000 * numberIn(values, 'at', 'the place')) })}
          submit="Tune"
        >
          <Field label="From centre, kHz" name="at" placeholder={`±${chosen.widthHz / 2000}`} />
        </CommandForm>
      )}
      <CommandForm
        key={`${id} ${downlinkTrimHz} ${uplinkTrimHz}`}
        by={by}
        command={command}
        read={(values) => ({
          downlinkTrimHz: Math.round(numberIn(values, 'down', 'the receive trim')),
          uplinkTrimHz: Math.round(numberIn(values, 'up', 'the transmit trim')),
        })}
        submit="Trim"
      >
        <Field label="Receive, Hz" name="down" defaultValue={String(downlinkTrimHz)} />
        <Field label="Transmit, Hz" name="up" defaultValue={String(uplinkTrimHz)} />
      </CommandForm>
    </>
  );
}

/** The transponder that an antenna's radios follow. */
export function RadioPanel({ id: antenna }: { id: string }): VNode | null {
  const sender = useSender();
  const hasRadio = useStation(({ antennas }) => antennas[antenna]?.radio !== undefined);
  const target = useStation(({ antennas }) => antennas[antenna]?.target);
  const inUse = useStation(({ antennas }) => antennas[antenna]?.radio?.transponder);
  const { answer = [], problem } = useQuery<TransponderView[]>(
    'transponders',
    target && inUse ? { target } : null,
    { after: /tune-radio|reload/, on: inUse },
  );
  if (!hasRadio) return null;
  const chosen = answer.find((each) => each.chosen);
  return (
    <Panel title="Radio">
      {!inUse && <Empty>Track a target that has a transponder, and the radio follows it.</Empty>}
      {chosen && (
        <Select
          label="Transponder"
          options={answer.map(({ id, name }) => [id, name])}
          value={chosen.id}
          onChoose={(transponder) => void sender.send({ type: 'tune-radio', antenna, transponder })}
        />
      )}
      {inUse && <Dials id={antenna} />}
      {chosen && <Tuning by={sender} antenna={antenna} chosen={chosen} />}
      <Problem text={problem} />
      <Refusal of={sender} />
    </Panel>
  );
}
