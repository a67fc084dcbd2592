import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { JournalEntry } from '../../../api/types.js';
import { Problem } from '../../parts/action.js';
import { Filter, type Options, Segments } from '../../parts/form.js';
import { Icon } from '../../parts/icon.js';
import { detailOf, JournalList } from '../../parts/journal-list.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { addressOf } from '../../station/http.js';
import { useJournal } from '../../station/journal.js';

type Kind = JournalEntry['kind'] | undefined;

const KINDS: Options<Kind> = [
  [undefined, 'All'],
  ['event', 'Events'],
  ['alarm', 'Alarms'],
  ['command', 'Commands'],
];

const FIRST = 250;
const MOST_SHOWN = 4000;
const MOST_EXPORTED = 10_000;

export function LogView(): VNode {
  const [kind, setKind] = useState<Kind>(undefined);
  const [limit, setLimit] = useState(FIRST);
  const [text, setText] = useState('');
  const { answer, problem } = useJournal(limit, kind);
  const entries = (answer ?? []).filter((entry) =>
    `${entry.subject} ${entry.message} ${detailOf(entry)}`.toLowerCase().includes(text),
  );
  return (
    <>
      <ViewHead title="Log">
        <Segments label="Kind of entry" options={KINDS} value={kind} onChoose={setKind} />
        <Filter label="Filter the entries" onText={setText} />
        <a
          class="button end"
          download="journal.csv"
          href={addressOf('journal', { kind, limit: MOST_EXPORTED, format: 'csv' })}
        >
          <Icon name="download" /> CSV
        </a>
      </ViewHead>
      <Panel title="Entries" aside={<small>Newest first, UTC</small>}>
        <Problem text={problem} />
        {entries.length > 0 ? (
          <JournalList entries={entries} />
        ) : (
          <Empty>{answer ? 'No entries' : 'Not known'}</Empty>
        )}
        {answer?.length === limit && limit < MOST_SHOWN && (
          <button onClick={() => setLimit(2 * limit)}>Show older entries</button>
        )}
      </Panel>
    </>
  );
}
