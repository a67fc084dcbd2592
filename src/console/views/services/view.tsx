import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Command, ServiceView } from '../../../api/types.js';
import { Problem, Question, Refusal } from '../../parts/action.js';
import { Field, Form, required, Select, textIn } from '../../parts/form.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { useServices } from '../../station/bookings.js';
import { useWhyDisabled } from '../../station/commands.js';
import { useSender } from '../../station/sender.js';
import { useIds } from '../../station/store.js';
import { idFrom } from '../../text/parse.js';
import { ServiceCard } from './card.js';
import './services.css';

function Save({ services }: { services: readonly ServiceView[] }): VNode {
  const sender = useSender();
  const antennas = useIds('antennas');
  const [chosen, setChosen] = useState<string>();
  const [asked, setAsked] = useState<{ command: Command; name: string } | null>(null);
  const antenna = chosen ?? antennas[0] ?? '';
  const type = 'service-save';
  const whyDisabled = useWhyDisabled({ type });
  const save = (values: FormData): void => {
    const name = textIn(values, 'name');
    const command = { type, antenna, name, service: required(idFrom(name), 'a name') };
    const before = services.find(({ id, saved }) => saved && id === command.service);
    if (before)
      setAsked({ command: { ...command, replace: true }, name: before.name ?? before.id });
    else void sender.send(command);
  };
  return (
    <Panel title="Save as a service">
      <p class="hint">
        Keeps what an antenna tracks now, with its tuning and the carriers that are on.
      </p>
      <Form class="fields" onValues={save} onMistake={sender.refuse}>
        {antennas.length > 1 && (
          <Select
            label="Antenna"
            value={antenna}
            options={antennas.map((id) => [id, id])}
            onChoose={setChosen}
          />
        )}
        <Field label="Name" name="name" />
        <button disabled={whyDisabled !== null} title={whyDisabled ?? undefined}>
          Save
        </button>
      </Form>
      {asked && (
        <Question
          text={`Replace the settings of ${asked.name}?`}
          yes="Replace"
          onClose={() => setAsked(null)}
          onYes={() => void sender.send(asked.command)}
        />
      )}
      <Refusal of={sender} />
    </Panel>
  );
}

export function ServicesView(): VNode {
  const { answer, problem } = useServices();
  // Their Stop buttons must outlast the connection, since a stop is also tried over HTTP.
  const [known, setKnown] = useState(answer);
  if (answer && answer !== known) setKnown(answer);
  const services = answer ?? known;
  return (
    <>
      <ViewHead title="Services" />
      <Problem text={problem} />
      <div class="split aside-last">
        <div class="services">
          {services?.map((service) => (
            <ServiceCard key={service.id} service={service} />
          ))}
          {!services?.length && (
            <Panel title="This station's services">
              <Empty>
                {services ? 'None yet. Name them in the config, or save one.' : 'Not known'}
              </Empty>
            </Panel>
          )}
        </div>
        <Save services={services ?? []} />
      </div>
    </>
  );
}
