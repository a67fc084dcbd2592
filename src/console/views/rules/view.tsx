import type { VNode } from 'preact';
import type { Command, RuleView } from '../../../api/types.js';
import { Action, ConfirmedAction, Problem, Refusal } from '../../parts/action.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Status, Why } from '../../parts/status.js';
import { useQuery } from '../../station/queries.js';
import { type Sender, useSender } from '../../station/sender.js';
import { useLive, useNow, useStation } from '../../station/store.js';
import type { Condition } from '../../text/conditions.js';
import { duration, sentence, whenOf } from '../../text/format.js';
import './rules.css';

const STATES: Record<NonNullable<RuleView['state']>, Condition> = {
  starting: { tone: 'busy', word: 'Starting' },
  watching: { tone: 'rest', word: 'Watching' },
  holding: { tone: 'busy', word: 'About to act' },
  asking: { tone: 'caution', word: 'Asking' },
  running: { tone: 'busy', word: 'Running' },
  done: {
    tone: 'rest',
    word: 'Done',
    why: 'It acts again once its conditions have ended and returned.',
  },
  disabled: { tone: 'caution', word: 'Disabled' },
  looping: { tone: 'bad', word: 'Stopped' },
};

function truthOf(holds: boolean | null): Condition {
  if (holds === null) return { tone: 'unknown', word: 'Unknown' };
  return holds ? { tone: 'good', word: 'Yes' } : { tone: 'rest', word: 'No' };
}

function Conditions({ rule: { conditions, forS } }: { rule: RuleView }): VNode {
  return (
    <div>
      <h3>When{forS > 0 && `, for ${forS < 60 ? `${forS} s` : duration(1000 * forS)}`}</h3>
      <ul class="rule-conditions">
        {conditions.map(({ text, holds, value }) => (
          <li key={text}>
            <Status {...truthOf(holds)} />
            <span>
              {text} {typeof value === 'number' && <small>now {Number(value.toFixed(3))}</small>}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Steps({ rule: { steps, step, confirm } }: { rule: RuleView }): VNode {
  return (
    <div>
      <h3>{confirm ? 'Ask, then' : 'Then'}</h3>
      <ol class="rule-steps">
        {steps.map((text, at) => (
          <li key={at} aria-current={step === at + 1 ? 'step' : undefined}>
            {text}
          </li>
        ))}
      </ol>
    </div>
  );
}

function Buttons({ rule: { id, state, holds, confirm, failure } }: { rule: RuleView }): VNode {
  const sender = useSender();
  const props = (verb: string): { by: Sender; command: Command } => ({
    by: sender,
    command: { type: `rule-${verb}`, rule: id },
  });
  const isOff = state === 'disabled' || state === 'looping';
  return (
    <>
      <div class="buttons">
        {state === 'asking' && (
          <ConfirmedAction
            {...props('confirm')}
            class="primary"
            question={`Send the commands of ${id} now?`}
            yes="Run"
          >
            Confirm…
          </ConfirmedAction>
        )}
        {state === 'asking' && <Action {...props('cancel')}>Decline</Action>}
        {state === 'running' && <Action {...props('cancel')}>End this run</Action>}
        {isOff && holds && !confirm && (
          <ConfirmedAction
            {...props('enable')}
            question={`The conditions of ${id} hold, so it will act. Enable it?`}
            yes="Enable"
          >
            Enable…
          </ConfirmedAction>
        )}
        {isOff && (!holds || confirm) && <Action {...props('enable')}>Enable</Action>}
        {state !== 'disabled' && <Action {...props('disable')}>Disable</Action>}
        {failure && (
          <Action by={sender} command={{ type: 'acknowledge', alarm: `${id}.rule-failed` }}>
            Acknowledge the failure
          </Action>
        )}
      </div>
      <Refusal of={sender} />
    </>
  );
}

function RulePanel({ rule: asked }: { rule: RuleView }): VNode {
  // The points come at once on the stream; the query only follows them.
  const rule = { ...asked, ...useStation(({ rules }) => rules?.[asked.id]) };
  const nowMs = useNow(60_000);
  const usual = STATES[rule.state ?? 'starting'];
  const hasFailed = rule.state === 'done' && rule.failure !== null;
  const condition: Condition = hasFailed ? { ...usual, tone: 'caution', word: 'Failed' } : usual;
  const why = rule.reason ? sentence(rule.reason) : condition.why;
  return (
    <Panel title={rule.id} class="rule" aside={<Status {...condition} />}>
      {rule.description && <p>{rule.description}</p>}
      <Why {...condition} why={why} />
      <Problem text={rule.failure && `Its last failure: ${rule.failure}`} />
      <Conditions rule={rule} />
      <Steps rule={rule} />
      <small>
        {rule.lastRun ? `Last run ${whenOf(rule.lastRun, nowMs)} UTC` : 'No run is on record'}
      </small>
      <Buttons rule={rule} />
    </Panel>
  );
}

export function RulesView(): VNode {
  const { answer, problem } = useQuery<RuleView[]>('rules', {}, { everyMs: 1000, after: /reload/ });
  const live = useLive();
  return (
    <>
      <ViewHead title="Rules" />
      <Problem text={problem} />
      {!live && <Empty>Not known</Empty>}
      {answer?.length === 0 && <Empty>The config has no rules.</Empty>}
      <div class="rules">
        {answer?.map((rule) => (
          <RulePanel key={rule.id} rule={rule} />
        ))}
      </div>
    </>
  );
}
