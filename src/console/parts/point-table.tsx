import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PointView } from '../../api/types.js';
import { linkTo } from '../shell/route.js';
import { useSender } from '../station/sender.js';
import { valueAt } from '../station/mirror.js';
import { useStation } from '../station/store.js';
import { capital, pointText } from '../text/format.js';
import { Action, ConfirmedAction, Refusal } from './action.js';
import { CommandForm, numberIn, textIn } from './form.js';
import { Icon } from './icon.js';

export const isRecorded = ({ type }: PointView): boolean => type === 'number' || type === 'boolean';

export function PointValue({ point }: { point: PointView }): VNode {
  return <>{useStation((state) => pointText(point, valueAt(state, point.name)))}</>;
}

function rangeHint({ min, max, unit = '' }: PointView): string {
  return (min === undefined || max === undefined ? unit : `${min} to ${max} ${unit}`).trim();
}

function Setter({ point }: { point: PointView }): VNode {
  const sender = useSender();
  const [choice, setChoice] = useState(point.choices?.[0]);
  const [, device = '', ...path] = point.name.split('.');
  const command = { type: 'set', device, point: path.join('.') };
  const label = `New value of ${point.label}`;
  const small = (point.max ?? Infinity) < 1000 || point.unit === '°';
  const read = (values: FormData): { value: number | string } => ({
    value:
      point.type === 'number'
        ? numberIn(values, 'value', 'the value', small)
        : textIn(values, 'value'),
  });
  return (
    <div class="setter">
      {point.type === 'boolean' ? (
        <div class="buttons">
          <ConfirmedAction
            by={sender}
            command={{ ...command, value: true }}
            question={`Set "${point.label}" of ${device} to Yes?`}
            yes="Set"
          >
            Yes
          </ConfirmedAction>
          <Action by={sender} command={{ ...command, value: false }}>
            No
          </Action>
        </div>
      ) : (
        <CommandForm by={sender} command={command} read={read} submit="Set">
          {point.choices ? (
            <select
              name="value"
              aria-label={label}
              value={choice}
              onChange={(event) => setChoice(event.currentTarget.value)}
            >
              {point.choices.map((each) => (
                <option key={each}>{each}</option>
              ))}
            </select>
          ) : (
            <input
              name="value"
              aria-label={label}
              placeholder={rangeHint(point)}
              autocomplete="off"
            />
          )}
        </CommandForm>
      )}
      <Refusal of={sender} />
    </div>
  );
}

/** In place of a control that would always be refused. The reason names the key that drives it. */
function Reserved({ reason }: { reason: string }): VNode {
  const [, antenna] = /antennas\.([\w-]+)\.deIcing/.exec(reason) ?? [];
  return (
    <small class="setter" title={capital(reason)}>
      <a href={antenna ? linkTo('antenna', antenna) : linkTo('rf')}>
        Set under {antenna ?? 'RF chains'}
      </a>
    </small>
  );
}

/** A table of any points, built from their specs alone. */
export function PointTable({ points }: { points: readonly PointView[] }): VNode {
  return (
    <ul class="points">
      {points.map((point) => (
        <li key={point.name}>
          <span class="label" title={point.name}>
            {point.label}
          </span>
          <span class="value">
            <PointValue point={point} />
          </span>
          {isRecorded(point) && (
            <a
              class="to-history"
              href={linkTo('history', point.name)}
              aria-label={`History of ${point.label}`}
              title="History"
            >
              <Icon name="history" />
            </a>
          )}
          {point.reserved !== undefined ? (
            <Reserved reason={point.reserved} />
          ) : (
            point.settable && point.name.startsWith('devices.') && <Setter point={point} />
          )}
        </li>
      ))}
    </ul>
  );
}
