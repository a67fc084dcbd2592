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
  { icon: 'up', key: 'ArrowUp', az: 0, el: 1 },
  { icon: 'left', key: 'ArrowLeft', az: -1, el: 0 },
  { icon: 'right', key: 'ArrowRight', az: 1, el: 0 },
  { icon: 'down', key: 'ArrowDown', az: 0, el: -1 },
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

export function Jog({ setup: { id, axes } }: { setup: AntennaSetup }): VNode {
  const [first, second] = axes;
  const ways = WAYS.filter(({ el }) => el === 0 || second);
  const labelOf = ({ az, el }: Way): string =>
    `Jog ${(el === 0 ? first : second)?.ways[az + el > 0 ? 1 : 0]}`;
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
    // Past the zenith or the pole, a rising second axis moves the beam the other way.
    const secondDeg = (station.value.antennas[id]?.axisElDeg ?? 0) + (second?.offsetDeg ?? 0);
    const upward = secondDeg > 90 ? -1 : 1;
    jogger.press({
      azRateDegS: way.az * share * (first?.speedDegS ?? 0),
      elRateDegS: upward * way.el * share * (second?.speedDegS ?? 0),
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
      : ways.find(({ key }) => key === event.key);
    if (!way || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!event.repeat) press(way);
  };
  return (
    <Panel title="Jog" class="jog">
      <div class="jog-body">
        <div class="jog-pad">
          {ways.map((way) => (
            <button
              key={way.key}
              class={way.icon}
              aria-label={labelOf(way)}
              title={whyDisabled ?? labelOf(way)}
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
            {axes
              .map(({ title, speedDegS }) => `${title} ${quantity(share * speedDegS, 2, '°/s')}`)
              .join(', ')}
            .
            <br />
            It moves while you hold.
          </p>
        </div>
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}
