import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FoundTarget } from '../../../api/types.js';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { CommandForm, Field, Form, numberIn, required, Select, textIn } from '../../parts/form.js';
import { Empty, Panel } from '../../parts/panel.js';
import { linkTo } from '../../shell/route.js';
import { isDriven, useSetups } from '../../station/catalogue.js';
import { useSender } from '../../station/sender.js';
import { useQuery } from '../../station/queries.js';
import { idFrom } from '../../text/parse.js';

function Result({
  sat,
  name,
  from,
  antenna,
}: FoundTarget & { antenna: string | undefined }): VNode {
  const sender = useSender();
  const [added, setAdded] = useState(false);
  const [booked, setBooked] = useState(false);
  const target = idFrom(name ?? '') || `sat-${sat}`;
  return (
    <li>
      <span class="target-name">
        {name} <small>{sat}</small>
      </span>
      <span class="target-group">
        {from === 'catalogue' && antenna !== undefined && (
          <>
            <Action
              by={sender}
              class="small"
              command={{ type: 'track', antenna, target: `${sat ?? name}` }}
              onDone={() => location.assign(linkTo('antenna', antenna))}
            >
              Track
            </Action>
            <Action
              by={sender}
              class="small"
              disabled={booked}
              command={{ type: 'schedule-add', antenna, target: `${sat ?? name}` }}
              onDone={() => setBooked(true)}
            >
              {booked ? 'Booked' : 'Book next pass'}
            </Action>
          </>
        )}
        <Action
          by={sender}
          class="small"
          disabled={added}
          command={{ type: 'add-target', target, sat: sat ?? name, from }}
          onDone={() => setAdded(true)}
        >
          {added ? 'Added' : 'Add'}
        </Action>
      </span>
      <Refusal of={sender} />
    </li>
  );
}

export function Search(): VNode {
  const [text, setText] = useState('');
  const antennas = useSetups().filter(isDriven);
  const [chosen, setChosen] = useState<string>();
  const antenna = chosen ?? antennas[0]?.id;
  const { answer, problem } = useQuery<FoundTarget[]>('target-search', text ? { text } : null);
  return (
    <Panel title="Search the orbit data">
      <Form class="fields" onValues={(values) => setText(textIn(values, 'text'))}>
        <Field label="Name or catalogue number" name="text" />
        {antennas.length > 1 && (
          <Select
            label="For"
            value={antenna ?? ''}
            options={antennas.map(({ id }) => [id, id])}
            onChoose={setChosen}
          />
        )}
        <button>Search</button>
      </Form>
      <Problem text={problem} />
      {answer?.length === 0 && (
        <Empty>Nothing like “{text}” is in this station's orbit files</Empty>
      )}
      {answer && (
        <ul class="rows targets">
          {answer.map((found) => (
            <Result key={found.sat ?? found.name} {...found} antenna={antenna} />
          ))}
        </ul>
      )}
    </Panel>
  );
}

export function AddGeostationary(): VNode {
  const sender = useSender();
  const read = (values: FormData): Record<string, string | number> => ({
    target: required(idFrom(textIn(values, 'name')), 'a name, in letters and digits'),
    name: textIn(values, 'name'),
    geoLongitudeDeg: numberIn(values, 'longitudeDeg', 'the longitude'),
  });
  return (
    <Panel title="Add a geostationary satellite">
      <CommandForm by={sender} command={{ type: 'add-target' }} read={read} submit="Add">
        <Field label="Name" name="name" />
        <Field label="Longitude, ° east" name="longitudeDeg" placeholder="−30 is 30° W" />
      </CommandForm>
      <Refusal of={sender} />
    </Panel>
  );
}
