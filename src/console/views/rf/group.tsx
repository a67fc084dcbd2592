import type { VNode } from 'preact';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { Panel } from '../../parts/panel.js';
import { Status } from '../../parts/status.js';
import { useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import type { Condition } from '../../text/conditions.js';
import { UNKNOWN, words } from '../../text/format.js';

/** A redundancy group: what its spare is doing, and a changeover for each unit. */
export function Group({ id }: { id: string }): VNode | null {
  const sender = useSender();
  const group = useStation(({ redundancy }) => redundancy?.[id]);
  if (!group) return null;
  const { spare, serves, available } = group;
  let condition: Condition = { tone: 'good', word: `${spare} is free` };
  if (available === null) condition = { tone: 'unknown', word: 'Unknown' };
  else if (serves) condition = { tone: 'caution', word: `${spare} serves for ${serves}` };
  else if (!available) condition = { tone: 'bad', word: `${spare} is not fit` };
  return (
    <Panel title={`Spare of ${id}`} class="group" aside={<Status {...condition} />}>
      <ul class="rows">
        {Object.entries(group.units).map(([unit, { priority, failover, switch: state }]) => {
          const back = state.position === 'standby';
          const displaced = serves && !back ? ` ${serves} loses it.` : '';
          const question = back
            ? `Put ${unit} back on line?`
            : `Put ${spare} in place of ${unit}?${displaced}`;
          return (
            <li key={unit}>
              <span class="wide">
                <b>{unit}</b>{' '}
                <small>
                  priority {priority ?? UNKNOWN}, switch{' '}
                  {words(state.step === 'idle' ? state.position : state.step).toLowerCase()}
                </small>
                {failover && <p class="hint">{failover}</p>}
              </span>
              <ConfirmedAction
                by={sender}
                class="small"
                command={{ type: 'change-over-unit', unit, to: back ? 'main' : 'standby' }}
                question={`${question} Its signals break while the switch moves.`}
                yes="Change over"
              >
                {back ? 'Put back…' : 'To spare…'}
              </ConfirmedAction>
            </li>
          );
        })}
      </ul>
      <div class="buttons">
        <Action by={sender} command={{ type: 'reset-spare', group: id }}>
          Reset the group
        </Action>
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}
