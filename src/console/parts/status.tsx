import type { VNode } from 'preact';
import type { AlarmView, ChainState, Severity } from '../../api/types.js';
import { useStation } from '../station/store.js';
import { type Condition, worstOf } from '../text/conditions.js';
import { words } from '../text/format.js';
import { Icon } from './icon.js';

/** A state as a shape and a word, so that colour is never the only sign. */
export function Status({ tone, word }: Condition): VNode {
  return (
    <span class="status" data-tone={tone}>
      <Icon name={tone} />
      {word}
    </span>
  );
}

/** The reason behind a state. */
export function Why({ tone, why }: Condition): VNode | null {
  return why ? (
    <p class="why" data-tone={tone}>
      {why}
    </p>
  ) : null;
}

/** What failed in a chain, and what carries its traffic instead. */
export function Failover({ chain: { failover } }: { chain: ChainState }): VNode | null {
  return failover ? (
    <p class="failover">
      <Icon name="caution" /> <b>{failover}</b>
    </p>
  ) : null;
}

const MARKS: Record<Severity, { shape: string; rank: number; y: number }> = {
  critical: { shape: 'M2 2h16v16H2z', rank: 1, y: 14 },
  major: { shape: 'M10 1l9.5 17.5H.5z', rank: 2, y: 16 },
  minor: { shape: 'M10 .5l9.5 9.5-9.5 9.5L.5 10z', rank: 3, y: 14 },
  warning: { shape: 'M1.5 10a8.5 8.5 0 1 0 17 0a8.5 8.5 0 1 0-17 0', rank: 4, y: 14 },
};

/** Each severity has its own shape, number and colour. It blinks until it is acknowledged. */
export function SeverityMark({ alarm }: { alarm: AlarmView }): VNode {
  const { shape, rank, y } = MARKS[alarm.severity];
  return (
    <svg
      class="severity"
      viewBox="0 0 20 20"
      role="img"
      aria-label={`${words(alarm.severity)} alarm`}
      data-severity={alarm.active && alarm.shelvedUntil === null ? alarm.severity : undefined}
      data-unacknowledged={alarm.active && !alarm.acknowledged ? '' : undefined}
    >
      <path d={shape} />
      <text x="10" y={y}>
        {rank}
      </text>
    </svg>
  );
}

/** The mark of the worst active alarm of these antennas, chains or devices, if they have one. */
export function WorstAlarm({ of }: { of: readonly (string | undefined)[] }): VNode | null {
  const alarm = useStation(({ alarms }) => worstOf(alarms, of));
  return alarm ? <SeverityMark alarm={alarm} /> : null;
}
