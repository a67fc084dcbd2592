import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { HandOver, HandOverItem, Note } from '../../../api/types.js';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { CommandForm, Field, Mistake, type Options, Segments, textIn } from '../../parts/form.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { linkTo } from '../../shell/route.js';
import { addressOf } from '../../station/http.js';
import { useQuery } from '../../station/queries.js';
import { useSender } from '../../station/sender.js';
import { useNow } from '../../station/store.js';
import { whenOf } from '../../text/format.js';
import './hand-over.css';

const SPANS: Options<number> = [
  [12, '12 h'],
  [24, '24 h'],
  [168, '7 d'],
];

function NoteForm(): VNode {
  const sender = useSender();
  const [written, setWritten] = useState(0);
  const read = (values: FormData): { text: string; pinned: boolean } => {
    const text = textIn(values, 'text');
    if (text === '') throw new Mistake('write the note first');
    return { text, pinned: values.has('pinned') };
  };
  return (
    <div class="note-form">
      <CommandForm
        key={written}
        by={sender}
        command={{ type: 'note' }}
        read={read}
        submit="Add"
        primary
        onDone={() => setWritten(written + 1)}
      >
        <Field label="New note" name="text" />
        <label class="pin">
          <input type="checkbox" name="pinned" /> Pin it
        </label>
      </CommandForm>
      <Refusal of={sender} />
    </div>
  );
}

function NoteRow({ note: { id, time, by, about, text, pinned } }: { note: Note }): VNode {
  const sender = useSender();
  const nowMs = useNow(60_000);
  return (
    <li data-pinned={pinned ? '' : undefined}>
      <div>
        <p>{text}</p>
        <small>
          {[pinned && 'Pinned', by, `${whenOf(time, nowMs)} UTC`, about]
            .filter(Boolean)
            .join(' · ')}
        </small>
      </div>
      {pinned && (
        <Action by={sender} class="small" command={{ type: 'unpin-note', note: id }}>
          Unpin
        </Action>
      )}
      <Refusal of={sender} />
    </li>
  );
}

interface SectionProps {
  readonly title: string;
  readonly view?: string;
  /** What an item's time is. */
  readonly when?: string;
  readonly items: readonly HandOverItem[] | undefined;
}

function Section({ title, view, when, items }: SectionProps): VNode {
  const nowMs = useNow(60_000);
  return (
    <Panel title={title} href={view && linkTo(view)}>
      {!items?.length && <Empty>{items ? 'Nothing' : 'Not known'}</Empty>}
      <ul class="rows shift">
        {items?.map(({ subject, text, time }) => (
          <li key={`${subject} ${text} ${time}`}>
            <div>
              <b>{subject}</b>{' '}
              {time !== null && <small>{`${when} ${whenOf(time, nowMs)} UTC`}</small>}
              <p>{text}</p>
            </div>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function HandOverView(): VNode {
  const [hours, setHours] = useState(24);
  const { answer, problem } = useQuery<HandOver>(
    'hand-over',
    { hours },
    { after: /./, everyMs: 10_000, keep: true },
  );
  return (
    <>
      <ViewHead title="Hand-over">
        <Segments
          label="Notes back and bookings ahead"
          options={SPANS}
          value={hours}
          onChoose={setHours}
        />
        <a
          class="button end"
          target="_blank"
          href={addressOf('hand-over', { hours, format: 'html' })}
        >
          Page to print
        </a>
      </ViewHead>
      <Problem text={problem} />
      <div class="hand-over">
        <Panel title="Notes">
          <NoteForm />
          {!answer?.notes.length && <Empty>{answer ? 'No notes' : 'Not known'}</Empty>}
          <ul class="rows shift">
            {answer?.notes.map((note) => (
              <NoteRow key={note.id} note={note} />
            ))}
          </ul>
        </Panel>
        <div class="stack">
          <Section title="Abnormal" view="alarms" when="since" items={answer?.abnormal} />
          <Section title="Shelved" view="alarms" when="until" items={answer?.shelved} />
          <Section title="Held" items={answer?.held} />
          <Section title="Running" items={answer?.running} />
          <Section title="Booked" view="passes" when="from" items={answer?.booked} />
        </div>
      </div>
    </>
  );
}
