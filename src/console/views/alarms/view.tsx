import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AlarmView } from '../../../api/types.js';
import { Action, Refusal } from '../../parts/action.js';
import { CommandForm, Field, textIn } from '../../parts/form.js';
import { JournalList } from '../../parts/journal-list.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { SeverityMark } from '../../parts/status.js';
import { useWhyDisabled } from '../../station/commands.js';
import { useSender } from '../../station/sender.js';
import { useJournal } from '../../station/journal.js';
import { useLive, useNow, useStation } from '../../station/store.js';
import {
  alarmText,
  causeText,
  needsAcknowledging,
  isShelved,
  subjectOf,
} from '../../text/conditions.js';
import { whenOf, words } from '../../text/format.js';
import './alarms.css';

const SHELVES = [
  [900, '15 min'],
  [3600, '1 h'],
  [8 * 3600, '8 h'],
  [86_400, '1 day'],
] as const;

function stateOf({ active, acknowledged, shelvedUntil }: AlarmView, nowMs: number): string {
  if (shelvedUntil !== null) {
    const until = `Shelved until ${whenOf(shelvedUntil, nowMs)} UTC`;
    return active ? until : `${until}, and will stay quiet if it is raised before then`;
  }
  if (!active) return 'Cleared, not acknowledged';
  return acknowledged ? 'Active, acknowledged' : 'Active, not acknowledged';
}

/** Nothing for a shelf with no active alarm, since that may never have been raised. */
function raisingOf(alarm: AlarmView, nowMs: number): string | null {
  const raised = `raised ${whenOf(alarm.since, nowMs)} UTC`;
  if (alarm.active) return raised;
  return isShelved(alarm) ? null : `${raised} as “${causeText(alarm)}”`;
}

function Row({ alarm }: { alarm: AlarmView }): VNode {
  const sender = useSender();
  const [shelving, setShelving] = useState(false);
  const [commenting, setCommenting] = useState(false);
  const whyDisabled = useWhyDisabled({ type: 'shelve' });
  const nowMs = useNow(60_000);
  const { id, severity, active } = alarm;
  return (
    <li
      data-severity={active && !isShelved(alarm) ? severity : undefined}
      data-unacknowledged={needsAcknowledging(alarm) ? '' : undefined}
    >
      <div class="alarm-rank">
        <SeverityMark alarm={alarm} />
        {words(severity)}
      </div>
      <div class="alarm-text">
        <b>{alarmText(alarm)}</b>
        {active && <p>{alarm.action}</p>}
        <small>
          {[stateOf(alarm, nowMs), raisingOf(alarm, nowMs), id].filter(Boolean).join(' · ')}
        </small>
      </div>
      <div class="buttons">
        {needsAcknowledging(alarm) && (
          <Action by={sender} command={{ type: 'acknowledge', alarm: id }} class="primary">
            Acknowledge
          </Action>
        )}
        <button
          aria-expanded={commenting}
          disabled={whyDisabled !== null}
          title={whyDisabled ?? undefined}
          onClick={() => setCommenting(!commenting)}
        >
          Comment…
        </button>
        {active && alarm.message.includes('resume-elements') && (
          <Action by={sender} command={{ type: 'resume-elements', target: subjectOf(id) }}>
            Ask again
          </Action>
        )}
        {isShelved(alarm) ? (
          <Action by={sender} command={{ type: 'unshelve', alarm: id }}>
            Unshelve
          </Action>
        ) : (
          severity !== 'critical' && (
            <button
              aria-expanded={shelving}
              disabled={whyDisabled !== null}
              title={whyDisabled ?? undefined}
              onClick={() => setShelving(!shelving)}
            >
              Shelve…
            </button>
          )
        )}
      </div>
      {commenting && (
        <div class="confirm comment">
          <CommandForm
            by={sender}
            command={{ type: 'acknowledge', alarm: id }}
            read={(values) => ({ comment: textIn(values, 'comment') })}
            submit={alarm.acknowledged ? 'Add the comment' : 'Acknowledge with it'}
            onDone={() => setCommenting(false)}
          >
            <Field label="Comment, for the shift log" name="comment" />
          </CommandForm>
        </div>
      )}
      {shelving && (
        <div class="confirm">
          <p>Keep it quiet for</p>
          {SHELVES.map(([durationS, label]) => (
            <Action key={label} by={sender} command={{ type: 'shelve', alarm: id, durationS }}>
              {label}
            </Action>
          ))}
        </div>
      )}
      <Refusal of={sender} />
    </li>
  );
}

function List({ alarms }: { alarms: readonly AlarmView[] }): VNode {
  return (
    <ul class="alarms">
      {alarms.map((alarm) => (
        <Row key={alarm.id} alarm={alarm} />
      ))}
    </ul>
  );
}

export function AlarmsView(): VNode {
  const alarms = useStation((state) => state.alarms);
  const past = useJournal(20, 'alarm').answer ?? [];
  const sender = useSender();
  const live = useLive();
  const whyDisabled = useWhyDisabled({ type: 'acknowledge' });
  const present = alarms.filter((alarm) => !isShelved(alarm));
  const unacknowledged = alarms
    .filter(needsAcknowledging)
    .map(({ id }) => ({ type: 'acknowledge', alarm: id }));
  return (
    <>
      <ViewHead title="Alarms">
        <button
          class="end"
          disabled={whyDisabled !== null || unacknowledged.length === 0}
          title={whyDisabled ?? undefined}
          onClick={() => void sender.send(...unacknowledged)}
        >
          Acknowledge all
        </button>
      </ViewHead>
      <div class="stack">
        <Refusal of={sender} />
        <Panel title="Present">
          {present.length > 0 ? (
            <List alarms={present} />
          ) : (
            <Empty>{live ? 'No alarms' : 'Not known'}</Empty>
          )}
        </Panel>
        {present.length < alarms.length && (
          <Panel title="Shelved">
            <List alarms={alarms.filter(isShelved)} />
          </Panel>
        )}
        {past.length > 0 && (
          <Panel title="Lately" aside={<small>UTC</small>}>
            <JournalList entries={past} />
          </Panel>
        )}
      </div>
    </>
  );
}
