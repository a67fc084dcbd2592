import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { JournalEntry, JournalResponse } from '../../../api/types.js';
import { Problem } from '../../parts/action.js';
import { type DateRange, RangeFields, rangeIn } from '../../parts/date-range.js';
import { Field, Form, type Options, Segments, textIn } from '../../parts/form.js';
import { Icon } from '../../parts/icon.js';
import { JournalList } from '../../parts/journal-list.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { addressOf, type Parameters } from '../../station/http.js';
import { useQuery } from '../../station/queries.js';

type Kind = JournalEntry['kind'] | undefined;

const KINDS: Options<Kind> = [
  [undefined, 'All'],
  ['event', 'Events'],
  ['alarm', 'Alarms'],
  ['command', 'Commands'],
];

const PAGE = 250;
const THE_BEGINNING = '1970-01-01';

/** One page of entries. The newest follows the station. */
function Entries({ question }: { question: Parameters }): VNode {
  const [cursors, setCursors] = useState<readonly number[]>([]);
  const before = cursors.at(-1);
  const follows = before === undefined && question.to === undefined;
  const { answer, problem } = useQuery<JournalResponse>(
    'journal',
    { ...question, before, limit: PAGE },
    follows ? { after: /./ } : {},
  );
  const entries = answer?.entries ?? [];
  const last = entries[PAGE - 1];
  return (
    <Panel title="Entries" aside={<small>Newest first, UTC</small>}>
      <Problem text={problem} />
      {entries.length > 0 ? (
        <JournalList entries={entries} />
      ) : (
        <Empty>{answer ? 'No entries' : 'Not known'}</Empty>
      )}
      <div class="buttons even">
        {before !== undefined && (
          <button onClick={() => setCursors(cursors.slice(0, -1))}>Show newer entries</button>
        )}
        {last && (
          <button onClick={() => setCursors([...cursors, last.id])}>Show older entries</button>
        )}
      </div>
    </Panel>
  );
}

export function LogView(): VNode {
  const [kind, setKind] = useState<Kind>(undefined);
  const [asked, setAsked] = useState<DateRange & { search?: string }>({});
  const [mistake, setMistake] = useState<string | null>(null);
  const question = { ...asked, from: asked.from ?? THE_BEGINNING, kind };
  const read = (values: FormData): void =>
    setAsked({ ...rangeIn(values), search: textIn(values, 'search') || undefined });
  return (
    <>
      <ViewHead title="Log">
        <Segments label="Kind of entry" options={KINDS} value={kind} onChoose={setKind} />
        <a
          class="button end"
          download="journal.csv"
          href={addressOf('journal', { ...question, format: 'csv' })}
        >
          <Icon name="download" /> CSV
        </a>
      </ViewHead>
      <div class="stack">
        <Form class="fields search" onValues={read} onMistake={setMistake}>
          <Field label="Words" name="search" placeholder="such as: uplink lost" />
          <RangeFields />
          <button>Search</button>
        </Form>
        <Problem text={mistake} />
        <Entries key={JSON.stringify(question)} question={question} />
      </div>
    </>
  );
}
