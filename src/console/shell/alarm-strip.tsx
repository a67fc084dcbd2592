import type { VNode } from 'preact';
import { Action, Refusal } from '../parts/action.js';
import { Icon } from '../parts/icon.js';
import { SeverityMark } from '../parts/status.js';
import { useSender } from '../station/sender.js';
import { useLive, useStation } from '../station/store.js';
import { alarmText, mostUrgent, isShelved } from '../text/conditions.js';
import { words } from '../text/format.js';
import { linkTo } from './route.js';

/** The alarm that matters most, on every screen. */
export function AlarmStrip(): VNode {
  const alarms = useStation((state) => state.alarms);
  const live = useLive();
  const sender = useSender();
  const alarm = mostUrgent(alarms);
  const shelved = alarms.filter(isShelved).length;
  const more = alarms.length - shelved - 1;
  return (
    <div
      class="alarm-strip"
      data-severity={alarm?.active ? alarm.severity : undefined}
      data-unacknowledged={alarm && !alarm.acknowledged ? '' : undefined}
    >
      <a href={linkTo('alarms')} aria-live="polite">
        {alarm ? (
          <>
            <SeverityMark alarm={alarm} />
            {alarm.active && <b>{words(alarm.severity)}</b>}
            <span class="message">{alarmText(alarm)}</span>
            {more > 0 && <span class="count">+{more}</span>}
          </>
        ) : (
          <>
            <Icon name={live ? 'good' : 'unknown'} />
            <span>{live ? 'No alarms' : 'Alarms not known'}</span>
            {shelved > 0 && <span class="count">{shelved} shelved</span>}
          </>
        )}
      </a>
      {alarm && !alarm.acknowledged && (
        <Action by={sender} command={{ type: 'acknowledge', alarm: alarm.id }} class="small">
          Acknowledge
        </Action>
      )}
      <Refusal of={sender} />
    </div>
  );
}
