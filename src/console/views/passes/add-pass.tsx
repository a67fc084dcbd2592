import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BookablePass, ScheduledPass } from '../../../api/types.js';
import { Action, Problem, Refusal } from '../../parts/action.js';
import { CommandForm, Field, Select, timeIn } from '../../parts/form.js';
import { Empty, Panel } from '../../parts/panel.js';
import { isLive, useBookings } from '../../station/bookings.js';
import { useDrivenSetups } from '../../station/catalogue.js';
import { useSender } from '../../station/sender.js';
import { useQuery, useTargets } from '../../station/queries.js';
import { stationUtcMs, useNow } from '../../station/store.js';
import { dateTimeOf, quantity, whenOf, words } from '../../text/format.js';

const OFFERED = 8;

export function AddPass({ scheduled }: { scheduled: readonly ScheduledPass[] }): VNode {
  const sender = useSender();
  const [setups, targets] = [useDrivenSetups(), useTargets()];
  const nowMs = useNow(60_000);
  const [chosen, setChosen] = useState<{ antenna?: string; target?: string; mode?: string }>({});
  const setup = setups.find(({ id }) => id === chosen.antenna) ?? setups[0];
  const target = chosen.target ?? '';
  const mode = setup?.modes.find((each) => each === chosen.mode) ?? 'program';
  const { answer: passes, problem } = useQuery<BookablePass[]>(
    'bookable-passes',
    target && setup ? { antenna: setup.id, target } : null,
    { everyMs: 60_000 },
  );
  const { answer: bookings } = useBookings();
  const command = { type: 'schedule-add', antenna: setup?.id, target, mode };
  const isScheduled = ({ aos, los }: BookablePass): boolean =>
    (bookings ?? []).some(
      (each) =>
        isLive(each) &&
        each.antenna === setup?.id &&
        each.target === target &&
        each.to > aos &&
        each.from < (los ?? ''),
    ) ||
    scheduled.some(
      (pass) =>
        pass.antenna === setup?.id &&
        pass.target === target &&
        pass.status !== 'removed' &&
        pass.los > aos &&
        pass.aos < (los ?? ''),
    );
  return (
    <Panel title="Add a pass">
      <div class="fields">
        <Select
          label="Antenna"
          value={setup?.id ?? ''}
          options={setups.map(({ id }) => [id, id])}
          onChoose={(antenna) => setChosen({ ...chosen, antenna })}
        />
        <Select
          label="Target"
          value={target}
          options={[['', 'Choose…'], ...targets.map(({ id }) => [id, id] as const)]}
          onChoose={(id) => setChosen({ ...chosen, target: id })}
        />
        <Select
          label="Mode"
          value={mode}
          options={(setup?.modes ?? []).map((each) => [each, words(each)])}
          onChoose={(each) => setChosen({ ...chosen, mode: each })}
        />
      </div>
      <Problem text={problem} />
      <Refusal of={sender} />
      {passes?.length === 0 && <Empty>This antenna cannot see it in the next three days</Empty>}
      {passes?.[0]?.los === null ? (
        <CommandForm
          by={sender}
          command={command}
          read={(values) => ({ from: timeIn(values, 'from'), to: timeIn(values, 'to') })}
          submit="Add"
        >
          <Field label="From, UTC" name="from" defaultValue={dateTimeOf(nowMs).slice(0, 16)} />
          <Field
            label="To, UTC"
            name="to"
            defaultValue={dateTimeOf(nowMs + 3_600_000).slice(0, 16)}
          />
        </CommandForm>
      ) : (
        <ul class="rows">
          {passes?.slice(0, OFFERED).map((pass) => (
            <li key={pass.los}>
              <span class="wide">
                {Date.parse(pass.aos) <= stationUtcMs() ? 'Under way' : whenOf(pass.aos, nowMs)}
              </span>
              <small>to {quantity(pass.maxElDeg, 0, '°')}</small>
              <Action
                by={sender}
                class="small"
                disabled={isScheduled(pass)}
                command={{ ...command, from: pass.aos }}
              >
                {isScheduled(pass) ? 'Scheduled' : 'Add'}
              </Action>
            </li>
          ))}
        </ul>
      )}
    </Panel>
  );
}
