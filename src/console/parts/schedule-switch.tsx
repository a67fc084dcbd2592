import type { VNode } from 'preact';
import type { Sender } from '../station/sender.js';
import { useStation } from '../station/store.js';
import { Action } from './action.js';

/** A schedule that only stands back will go on by itself, so it can be paused as well as resumed. */
export function ScheduleSwitch({ by, antenna }: { by: Sender; antenna: string }): VNode {
  const state = useStation(({ antennas }) => antennas[antenna]?.scheduleState);
  const button = (word: string, on: boolean): VNode => (
    <Action
      by={by}
      class="small"
      label={`${word} the schedule of ${antenna}`}
      command={{ type: 'schedule-pause', antenna, on }}
    >
      {word}
    </Action>
  );
  return (
    <>
      {(state === 'paused' || state === 'yielding') && button('Resume', false)}
      {state !== 'paused' && button('Pause', true)}
    </>
  );
}
