import type { VNode } from 'preact';
import type { ChainState } from '../../../api/types.js';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { CommandForm, Field, numberIn } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { type Sender, useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { quantity, UNKNOWN, words } from '../../text/format.js';
import { isDoubted } from '../../text/pointing.js';
import { LevelFacts, LevelForms, Modulation } from './level.js';

interface Props {
  readonly id: string;
  readonly chain: ChainState;
  readonly sender: Sender;
}

function PowerControl({ id, chain: { powerControl }, sender }: Props): VNode | null {
  if (!powerControl) return null;
  const { state, fadeDb, boostDb, clearSkyAttenuationDb } = powerControl;
  const command = { type: 'power-control', chain: id };
  return (
    <>
      <div class="buttons">
        <span class="wide">
          Power control: <b>{words(state)}</b>{' '}
          {(state === 'active' || state === 'limited') && (
            <small>
              fade {quantity(fadeDb, 1, 'dB')}, boost {quantity(boostDb, 1, 'dB')}
            </small>
          )}
        </span>
        <Action by={sender} command={{ ...command, on: state === 'off' }}>
          {state === 'off' ? 'Turn it on' : 'Turn it off'}
        </Action>
      </div>
      <CommandForm
        by={sender}
        command={command}
        read={(values) => ({ clearSkyAttenuationDb: numberIn(values, 'dB', 'the attenuation') })}
        submit="Set"
      >
        <Field
          label={`Clear-sky attenuation, dB (now ${quantity(clearSkyAttenuationDb, 2)})`}
          name="dB"
        />
      </CommandForm>
    </>
  );
}

/**
 * Controls that only some amplifiers need: tube heaters, and confirming that one which does not
 * answer is off.
 */
function Amplifiers({ id, chain, sender }: Props): VNode {
  const devices = useStation((state) => state.devices);
  const units = new Set([...chain.units.map(({ device }) => device), ...(chain.path ?? [])]);
  const amplifiers = [...units].filter((device) => devices[device]?.rfOn !== undefined);
  return (
    <>
      {amplifiers.some((device) => devices[device]?.tubeState !== undefined) && (
        <div class="buttons">
          <span class="wide">Tube heaters</span>
          <Action by={sender} command={{ type: 'tube-heater', chain: id, on: true }}>
            Warm up
          </Action>
          <ConfirmedAction
            by={sender}
            command={{ type: 'tube-heater', chain: id, on: false }}
            question="Mute, and let the tubes go cold?"
            yes="Switch off"
          >
            Switch off…
          </ConfirmedAction>
        </div>
      )}
      {amplifiers
        .filter((device) => devices[device]?.online === false)
        .map((amplifier) => (
          <div key={amplifier} class="buttons">
            <span class="wide">{amplifier} does not answer</span>
            <ConfirmedAction
              by={sender}
              command={{ type: 'confirm-off', chain: id, amplifier }}
              question={`Have you seen that ${amplifier} is switched off?`}
              yes="It is off"
            >
              Confirm it off…
            </ConfirmedAction>
          </div>
        ))}
    </>
  );
}

export function Settings({ id, chain }: Omit<Props, 'sender'>): VNode {
  const sender = useSender();
  const { permit } = chain;
  const doubted = useStation(({ antennas }) => isDoubted(antennas[chain.antenna]));
  return (
    <Panel title={`Settings of ${id}`}>
      <dl class="facts">
        <Fact label="Frequency">{quantity(chain.frequencyMHz, 3, 'MHz')}</Fact>
        {chain.polarisation && <Fact label="Polarisation">{words(chain.polarisation)}</Fact>}
        <Fact label="EIRP">{quantity(chain.eirpDbw, 1, 'dBW')}</Fact>
        <LevelFacts chain={chain} />
        <Fact label="Pointing error">
          {doubted ? 'Not known: in doubt' : quantity(chain.pointingErrorDeg, 3, '°')}
        </Fact>
        {permit !== undefined && (
          <Fact label="Permit relay">{permit === null ? UNKNOWN : permit ? 'Closed' : 'Open'}</Fact>
        )}
      </dl>
      {chain.units.some(({ role }) => role === 'converter' || role === 'modem') && (
        <CommandForm
          by={sender}
          command={{ type: 'tune-uplink', chain: id }}
          read={(values) => ({ frequencyMHz: numberIn(values, 'MHz', 'the frequency') })}
          submit="Tune"
        >
          <Field label="Uplink frequency, MHz" name="MHz" />
        </CommandForm>
      )}
      <LevelForms id={id} chain={chain} sender={sender} />
      <Modulation id={id} chain={chain} sender={sender} />
      <PowerControl id={id} chain={chain} sender={sender} />
      <Amplifiers id={id} chain={chain} sender={sender} />
      <Refusal of={sender} />
    </Panel>
  );
}
