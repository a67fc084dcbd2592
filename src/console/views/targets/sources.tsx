import type { VNode } from 'preact';
import type { CatalogueSource } from '../../../api/types.js';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { CommandForm, Field, required, textIn } from '../../parts/form.js';
import { Empty, Panel } from '../../parts/panel.js';
import { useQuery } from '../../station/queries.js';
import { useSender } from '../../station/sender.js';
import { idFrom } from '../../text/parse.js';

function Source({ source, location, objects, problem }: CatalogueSource): VNode {
  const sender = useSender();
  const isStopped = problem?.includes('resume-elements') === true;
  return (
    <li>
      <span class="target-name">
        <b>{source}</b> <small>{objects === 1 ? '1 object' : `${objects} objects`}</small>
        <small class="target-kind">{location ?? 'Pasted'}</small>
      </span>
      {location === null && (
        <Action
          by={sender}
          class="small"
          label={`Remove ${source}`}
          command={{ type: 'remove-elements', source }}
        >
          Remove
        </Action>
      )}
      {isStopped && (
        <Action by={sender} class="small" command={{ type: 'resume-elements', source }}>
          Ask again
        </Action>
      )}
      <Problem text={problem ?? undefined} />
      <Refusal of={sender} />
    </li>
  );
}

export function CatalogueSources(): VNode {
  const sender = useSender();
  const { answer } = useQuery<CatalogueSource[]>(
    'catalogue',
    {},
    { everyMs: 10_000, after: /elements/ },
  );
  const read = (values: FormData): Record<string, string | undefined> => ({
    text: required(textIn(values, 'text'), 'the orbit data'),
    source: idFrom(textIn(values, 'source')) || undefined,
  });
  return (
    <Panel title="Catalogue">
      {answer?.length === 0 && (
        <Empty>Empty. Paste orbit data here, or name feeds in the config.</Empty>
      )}
      <ul class="rows targets">
        {answer?.map((source) => (
          <Source key={source.source} {...source} />
        ))}
      </ul>
      <CommandForm by={sender} command={{ type: 'add-elements' }} read={read} submit="Paste">
        <label class="field pasted">
          TLE, OMM or other orbit data
          <textarea name="text" rows={3} wrap="off" spellcheck={false} />
        </label>
        <Field label="Call it" name="source" placeholder="optional" />
      </CommandForm>
      <Refusal of={sender} />
    </Panel>
  );
}
