import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { AntennaSetup, Command } from '../../../api/types.js';
import { Refusal } from '../../parts/action.js';
import { Segments } from '../../parts/form.js';
import { Icon } from '../../parts/icon.js';
import { Panel } from '../../parts/panel.js';
import { send, useWhyDisabled } from '../../station/commands.js';
import { useSender } from '../../station/sender.js';
import { latestEntry, station, useStation } from '../../station/store.js';
import { quantity } from '../../text/format.js';
import { Jogger } from './jogger.js';

const WAYS = [
  { icon: 'up', key: 'ArrowUp', label: 'Jog up', az: 0, el: 1 },
  { icon: 'left', key: 'ArrowLeft', label: 'Jog anticlockwise', az: -1, el: 0 },
  { icon: 'right', key: 'ArrowRight', label: 'Jog clockwise', az: 1, el: 0 },
  { icon: 'down', key: 'ArrowDown', label: 'Jog down', az: 0, el: -1 },
] as const;

type Way = (typeof WAYS)[number];

/** As shares of each axis's top speed. */
const SPEEDS = [
  [0.03, 'Fine'],
  [0.25, 'Slow'],
  [1, 'Fast'],
] as const;

/** A finger that has not begun to scroll by then means to jog. */
const TOUCH_HOLD_MS = 250;

/**
 * Any of these events ends a jog: the button is released, the page loses focus, or Stop is pressed.
 */
const RELEASE_EVENTS = [
  'blur',
  'pagehide',
  'visibilitychange',
  'pointerup',
  'pointercancel',
  'keyup',
  'halt',
];

export function Jog({ setup: { id, azimuth, elevation } }: { setup: AntennaSetup }): VNode {
  const sender = useSender();
  const whyDisabled = useWhyDisabled({ type: 'jog' });
  const target = useStation(({ antennas }) => antennas[id]?.target);
  const [share, setShare] = useState<number>(0.25);
  const [held, setHeld] = useState<Way | null>(null);
  const onRefusal = (reason: string, command: Command): void => {
    setHeld(null);
    sender.refuse(reason, command);
  };
  const jogger = useMemo(() => new Jogger(id, send, onRefusal), [id]);
  const touchTimer = useRef<number | undefined>(undefined);
  const release = (): void => {
    clearTimeout(touchTimer.current);
    jogger.release();
    setHeld(null);
  };
  const press = (way: Way): void => {
    sender.refuse(null);
    setHeld(way);
    // Past the zenith, a rising elevation axis lowers the beam.
    const upward = (station.value.antennas[id]?.axisElDeg ?? 0) > 90 ? -1 : 1;
    jogger.press({
      azRateDegS: way.az * share * azimuth.speedDegS,
      elRateDegS: upward * way.el * share * elevation.speedDegS,
    });
  };
  useEffect(() => {
    for (const type of RELEASE_EVENTS) addEventListener(type, release);
    return () => {
      for (const type of RELEASE_EVENTS) removeEventListener(type, release);
      release();
    };
  }, [jogger, whyDisabled]);
  useEffect(() => latestEntry.watch((entry) => entry && jogger.hear(entry)), [jogger]);
  const onPointer = ({ button, pointerType }: PointerEvent, way: Way): void => {
    if (button !== 0 || whyDisabled !== null) return;
    if (pointerType !== 'touch') return press(way);
    // A stray finger must not take a station off the air.
    if (target)
      return sender.refuse(`${id} is tracking; press Stop, then jog`, { type: 'jog', antenna: id });
    clearTimeout(touchTimer.current);
    touchTimer.current = window.setTimeout(() => press(way), TOUCH_HOLD_MS);
  };
  const onKey = (event: KeyboardEvent, own: Way): void => {
    const way = [' ', 'Enter'].includes(event.key)
      ? own
      : WAYS.find(({ key }) => key === event.key);
    if (!way || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!event.repeat) press(way);
  };
  return (
    <Panel title="Jog" class="jog">
      <div class="jog-body">
        <div class="jog-pad">
          {WAYS.map((way) => (
            <button
              key={way.key}
              class={way.icon}
              aria-label={way.label}
              title={whyDisabled ?? way.label}
              disabled={whyDisabled !== null}
              data-held={held === way ? '' : undefined}
              onPointerDown={(event) => onPointer(event, way)}
              onPointerLeave={({ pointerType }) =>
                (held === way || pointerType === 'touch') && release()
              }
              onBlur={() => held === way && release()}
              onKeyDown={(event) => onKey(event, way)}
              onContextMenu={(event) => event.preventDefault()}
            >
              <Icon name={way.icon} />
            </button>
          ))}
        </div>
        <div>
          <Segments label="Jog speed" options={SPEEDS} value={share} onChoose={setShare} />
          <p class="hint">
            Az {quantity(share * azimuth.speedDegS, 2, '°/s')}, el{' '}
            {quantity(share * elevation.speedDegS, 2, '°/s')}.
            <br />
            It moves while you hold.
          </p>
        </div>
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}
