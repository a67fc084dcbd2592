import type { VNode } from 'preact';
import type { ChainState } from '../../../api/types.js';
import { Action } from '../../parts/action.js';
import { CommandForm, Field, numberIn } from '../../parts/form.js';
import { Fact } from '../../parts/readout.js';
import type { Sender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { quantity, words } from '../../text/format.js';

interface Props {
  readonly id: string;
  readonly chain: ChainState;
  readonly sender: Sender;
}

/** They belong in a `<dl class="facts">`. */
export function LevelFacts({ chain: { level, limits } }: Pick<Props, 'chain'>): VNode {
  const { fromMHz, toMHz, maxEirpDbw } = limits;
  const from = fromMHz === null ? '' : `from ${fromMHz} `;
  const to = toMHz === null ? '' : `to ${toMHz} `;
  return (
    <>
      {level.wantedEirpDbw !== null && (
        <Fact label="EIRP asked for">{quantity(level.wantedEirpDbw, 1, 'dBW')}</Fact>
      )}
      {level.state !== 'idle' && <Fact label="Level">{words(level.state)}</Fact>}
      {from + to !== '' && <Fact label="Band allowed">{`${from}${to}MHz`}</Fact>}
      {maxEirpDbw !== null && <Fact label="EIRP allowed">{quantity(maxEirpDbw, 1, 'dBW')}</Fact>}
    </>
  );
}

export function LevelForms({ id, chain, sender }: Props): VNode | null {
  const command = { type: 'set-carrier', chain: id };
  const { attenuationDb } = chain.level;
  if (attenuationDb === null) return null;
  return (
    <>
      <CommandForm
        by={sender}
        command={command}
        read={(values) => ({ eirpDbw: numberIn(values, 'dBW', 'the EIRP') })}
        submit="Ramp"
      >
        <Field label="EIRP, dBW" name="dBW" />
      </CommandForm>
      {!chain.powerControl && (
        <CommandForm
          by={sender}
          command={command}
          read={(values) => ({ attenuationDb: numberIn(values, 'dB', 'the attenuation') })}
          submit="Set"
        >
          <Field label={`Attenuation, dB (now ${quantity(attenuationDb, 2)})`} name="dB" />
        </CommandForm>
      )}
    </>
  );
}

export function Modulation({ id, chain: { path }, sender }: Props): VNode | null {
  const cw = useStation(({ devices }) => devices[path?.[0] ?? '']?.cw);
  if (cw == null) return null;
  return (
    <div class="buttons">
      <span class="wide">
        Carrier: <b>{cw ? 'CW' : 'modulated'}</b>
      </span>
      <Action by={sender} command={{ type: 'set-carrier', chain: id, cw: !cw }}>
        {cw ? 'Modulate' : 'Send CW'}
      </Action>
    </div>
  );
}
