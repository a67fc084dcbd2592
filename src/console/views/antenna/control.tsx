import type { VNode } from 'preact';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { CommandForm, Field, textIn } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';
import { usePart } from '../../station/cell.js';
import { type Sender, useSender } from '../../station/sender.js';
import { session, useLive, useStation } from '../../station/store.js';
import { UNKNOWN } from '../../text/format.js';

function Holder({ antenna, sender }: { antenna: string; sender: Sender }): VNode {
  const holder = useStation(({ antennas }) => antennas[antenna]?.holder ?? null);
  const mine = usePart(session, ({ user }) => user?.name) === holder;
  const live = useLive();
  const take = { type: 'take-control', antenna };
  return (
    <div class="buttons">
      <span class="wide">
        {!live ? UNKNOWN : mine ? 'You have control' : `${holder ?? 'Nobody'} has control`}
      </span>
      {holder === null || mine ? (
        <Action by={sender} command={mine ? { type: 'release-control', antenna } : take}>
          {mine ? 'Release' : 'Take control'}
        </Action>
      ) : (
        <ConfirmedAction
          by={sender}
          command={{ ...take, force: true }}
          question={`Take ${antenna} from ${holder}?`}
          yes="Take it"
        >
          Take over…
        </ConfirmedAction>
      )}
    </div>
  );
}

/** Who may move the antenna: the holder of control, or during a lock-out nobody. */
export function ControlPanel({ id: antenna }: { id: string }): VNode {
  const sender = useSender();
  const lockedOut = useStation(({ antennas }) => antennas[antenna]?.hold === 'lock-out');
  return (
    <Panel title="Control">
      <Holder antenna={antenna} sender={sender} />
      {lockedOut ? (
        <div class="buttons">
          <span class="wide">Locked out</span>
          <ConfirmedAction
            by={sender}
            command={{ type: 'lock-out', antenna, on: false }}
            question={`Is everyone clear of ${antenna}?`}
            yes="Lift the lock-out"
          >
            Lift…
          </ConfirmedAction>
        </div>
      ) : (
        <CommandForm
          by={sender}
          command={{ type: 'lock-out', antenna, on: true }}
          read={(values) => ({ reason: textIn(values, 'reason') || undefined })}
          submit="Lock out"
        >
          <Field label="For maintenance" name="reason" placeholder="Reason" />
        </CommandForm>
      )}
      <Refusal of={sender} />
    </Panel>
  );
}
