import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FoundTarget } from '../../../api/types.js';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { CommandForm, Field, Form, numberIn, required, textIn } from '../../parts/form.js';
import { Empty, Panel } from '../../parts/panel.js';
import { useSender } from '../../station/sender.js';
import { useQuery } from '../../station/queries.js';
import { idFrom } from '../../text/parse.js';

function Result({ sat, name, from }: FoundTarget): VNode {
  const sender = useSender();
  const [added, setAdded] = useState(false);
  const target = idFrom(name ?? '') || `sat-${sat}`;
  return (
    <li>
      <span class="wide">
        {name} <small>{sat}</small>
      </span>
      <Action
        by={sender}
        class="small"
        disabled={added}
        command={{ type: 'add-target', target, sat: sat ?? name, from }}
        onDone={() => setAdded(true)}
      >
        {added ? 'Added' : 'Add'}
      </Action>
      <Refusal of={sender} />
    </li>
  );
}

export function Search(): VNode {
  const [text, setText] = useState('');
  const { answer, problem } = useQuery<FoundTarget[]>('target-search', text ? { text } : null);
  return (
    <Panel title="Search the orbit data">
      <Form class="fields" onValues={(values) => setText(textIn(values, 'text'))}>
        <Field label="Name or catalogue number" name="text" />
        <button>Search</button>
      </Form>
      <Problem text={problem} />
      {answer?.length === 0 && (
        <Empty>Nothing like “{text}” is in this station's orbit files</Empty>
      )}
      {answer && (
        <ul class="rows targets">
          {answer.map((found) => (
            <Result key={found.sat ?? found.name} {...found} />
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
