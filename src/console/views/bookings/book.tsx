import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Json, ServiceView } from '../../../api/types.js';
import { Refusal } from '../../parts/action.js';
import { CommandForm, Field, Mistake, numberIn, Select, textIn, timeIn } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { useSender } from '../../station/sender.js';
import { stationUtcMs } from '../../station/store.js';
import { dateTimeOf } from '../../text/format.js';

const QUARTER_HOUR_MS = 900_000;
/** It must fit in one command, with room for the rest. */
const LARGEST_ORBIT_BYTES = 60_000;
const KINDS = [
  ['span', 'A span of time'],
  ['pass', 'A pass'],
] as const;
const SPAN_REPEATS = [
  ['', 'Once'],
  ['hour', 'Every hour'],
  ['day', 'Every day'],
  ['week', 'Every week'],
] as const;
const PASS_REPEATS = [
  ['', 'Once'],
  ['pass', 'Every pass'],
] as const;

export function Book({
  services,
  first,
}: {
  services: readonly ServiceView[];
  first: string;
}): VNode {
  const sender = useSender();
  const [chosen, setChosen] = useState({ service: first, kind: 'span', every: '' });
  const [orbit, setOrbit] = useState<string | Mistake>();
  const [booked, setBooked] = useState(false);
  const [startMs] = useState(() => Math.ceil(stationUtcMs() / QUARTER_HOUR_MS) * QUARTER_HOUR_MS);
  const { kind, every } = chosen;
  const service = (services.find(({ id }) => id === chosen.service) ?? services[0])?.id ?? '';
  const read = (values: FormData): Record<string, Json | undefined> => {
    setBooked(false);
    if (orbit instanceof Mistake) throw orbit;
    return {
      from: textIn(values, 'from') === '' ? undefined : timeIn(values, 'from'),
      to: kind === 'span' ? timeIn(values, 'to') : undefined,
      repeat: every === '' ? undefined : { every, count: numberIn(values, 'count', 'how many') },
      note: textIn(values, 'note') || undefined,
      orbit,
    };
  };
  const load = async (file: File | undefined): Promise<void> => {
    const tooLarge = new Mistake(`the orbit file is larger than ${LARGEST_ORBIT_BYTES / 1000} kB`);
    setOrbit((file?.size ?? 0) > LARGEST_ORBIT_BYTES ? tooLarge : await file?.text());
  };
  const shown = (utcMs: number): string => dateTimeOf(utcMs).slice(0, 16);
  return (
    <Panel title="Book a service" class="book">
      <CommandForm
        by={sender}
        command={{ type: 'book', service }}
        read={read}
        submit="Book"
        primary
        onDone={() => setBooked(true)}
      >
        <Select
          label="Service"
          value={service}
          options={services.map(({ id, name }) => [id, name ?? id])}
          onChoose={(id) => setChosen({ ...chosen, service: id })}
        />
        <Select
          label="For"
          value={kind}
          options={KINDS}
          onChoose={(each) => setChosen({ ...chosen, kind: each, every: '' })}
        />
        {kind === 'span' ? (
          <>
            <Field
              key="span"
              label="From, UTC"
              name="from"
              placeholder="Now"
              defaultValue={shown(startMs)}
            />
            <Field label="To, UTC" name="to" defaultValue={shown(startMs + 2 * QUARTER_HOUR_MS)} />
          </>
        ) : (
          <Field key="pass" label="First pass from, UTC" name="from" placeholder="Now" />
        )}
        <Select
          label="Repeat"
          value={every}
          options={kind === 'span' ? SPAN_REPEATS : PASS_REPEATS}
          onChoose={(each) => setChosen({ ...chosen, every: each })}
        />
        {every !== '' && <Field label="How many in all" name="count" defaultValue="7" />}
        <Field label="Note" name="note" />
        <label class="field whole">
          Own elements or OEM, if any
          <input type="file" onChange={(event) => void load(event.currentTarget.files?.[0])} />
        </label>
      </CommandForm>
      {booked && (
        <p class="hint" role="status">
          Booked. The list says if anything stands in its way.
        </p>
      )}
      <Refusal of={sender} />
    </Panel>
  );
}
