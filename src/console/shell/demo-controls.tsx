import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Action, Refusal } from '../parts/action.js';
import { useSender } from '../station/sender.js';
import { useQuery } from '../station/queries.js';
import { stationUtcMs, useNow } from '../station/store.js';

interface DemoEvent {
  readonly event: string;
  readonly label: string;
  readonly durationS: number;
}

/**
 * Shown beside every view, so that any view can be watched while the station deals with the event.
 */
export function DemoControls(): VNode {
  const events = useQuery<DemoEvent[]>('demo').answer ?? [];
  const [endsMs, setEndsMs] = useState<Record<string, number>>({});
  const sender = useSender();
  const nowMs = useNow();
  return (
    <div class="demo" role="group" aria-label="Simulate">
      <h2>Simulate</h2>
      {events.map(({ event, label, durationS }) => {
        const leftS = Math.min(durationS, Math.floor(((endsMs[event] ?? 0) - nowMs) / 1000));
        const endMs = (): number => stationUtcMs() + durationS * 1000;
        return (
          <Action
            key={event}
            by={sender}
            class="small"
            command={{ type: 'demo-event', event }}
            onDone={() => setEndsMs((before) => ({ ...before, [event]: endMs() }))}
          >
            {label}
            {leftS > 0 && <small>{leftS}&nbsp;s</small>}
          </Action>
        );
      })}
      <Action
        by={sender}
        class="small quiet"
        command={{ type: 'demo-event', event: 'clear' }}
        onDone={() => setEndsMs({})}
      >
        End them all
      </Action>
      <Refusal of={sender} />
    </div>
  );
}
