import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Command } from '../../../api/types.js';
import { Question, Refusal } from '../../parts/action.js';
import { Field, Form, Mistake, numberIn, Select, textIn } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { useWhyDisabled } from '../../station/commands.js';
import { useSender } from '../../station/sender.js';
import { useTargets } from '../../station/queries.js';
import { type Procedure, PROCEDURES, titleOf } from './procedures.js';

function read({ inputs, targets }: Procedure, values: FormData): object {
  const given = inputs
    .filter(({ key, otherwise }) => otherwise === undefined || textIn(values, key) !== '')
    .map(({ key, label }) => [key, numberIn(values, key, `"${label}"`)] as const);
  const ids = values.getAll('target');
  if (targets && ids.length === 0) throw new Mistake('choose a target');
  const aim = targets && (targets === 'one' ? { target: ids[0] } : { targets: ids });
  return { ...Object.fromEntries(given), ...aim };
}

function Targets({ several }: { several: boolean }): VNode {
  const targets = useTargets().filter(({ motion }) => motion !== 'orbit');
  const ids = new Set([...targets.map(({ id }) => id), ...(several ? ['sun'] : [])]);
  return (
    <fieldset class="target-choices">
      <legend>{several ? 'Targets' : 'Target'}</legend>
      {[...ids].map((id) => (
        <label key={id}>
          <input type={several ? 'checkbox' : 'radio'} name="target" value={id} /> {id}
        </label>
      ))}
    </fieldset>
  );
}

export function Start({ antenna, state }: { antenna: string; state?: string | null }): VNode {
  const busy = state === 'running';
  const discard = state === 'finished';
  const loss = discard ? 'The result that has not been accepted will be lost. ' : '';
  const sender = useSender();
  const [name, setName] = useState('pointing');
  const [asked, setAsked] = useState<Command | null>(null);
  const type = `commission-${name}`;
  const whyDisabled = useWhyDisabled({ type });
  const procedure = PROCEDURES[name] as Procedure;
  const ask = (values: FormData): void => {
    sender.refuse(null);
    setAsked({ type, antenna, ...read(procedure, values) });
  };
  return (
    <Panel title="Start a procedure">
      <div class="stack" onInput={() => setAsked(null)}>
        <Select
          label="Procedure"
          value={name}
          options={Object.keys(PROCEDURES).map((each) => [each, titleOf(each)])}
          onChoose={setName}
        />
        <p class="hint">{procedure.purpose} Nothing is stored until you accept the result.</p>
        <Form key={name} class="stack" onValues={ask} onMistake={sender.refuse}>
          {procedure.targets && <Targets several={procedure.targets === 'several'} />}
          <div class="fields">
            {procedure.inputs.map(({ key, label, otherwise }) => (
              <Field key={key} name={key} label={label} placeholder={otherwise} />
            ))}
          </div>
          <div class="buttons">
            <button class="primary" disabled={busy || whyDisabled !== null}>
              Start…
            </button>
            <small>{whyDisabled}</small>
            {asked && !busy && whyDisabled === null && (
              <Question
                text={`${loss}This mutes ${antenna} and moves it. Is everyone clear?`}
                yes="Mute and start"
                onClose={() => setAsked(null)}
                onYes={() => void sender.send({ ...asked, discard })}
              />
            )}
          </div>
        </Form>
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}
