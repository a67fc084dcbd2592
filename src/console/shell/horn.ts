import { Cell } from '../station/cell.js';
import { link, station } from '../station/store.js';
import { needsAcknowledging } from '../text/conditions.js';
import { sound } from './preferences.js';

const REPEAT_MS = 4000;
const BEEP_S = 0.14;
const BEEPS = { critical: 3, major: 2, minor: 1, warning: 1 } as const;

/** Browsers play nothing until the page has been pressed or typed in. */
export const hornBlocked = new Cell(true);

let audio: AudioContext | undefined;
let soundedAtMs = -Infinity;

function beep(count: number): void {
  audio ??= new AudioContext();
  for (let index = 0; index < count; index++) {
    const startS = audio.currentTime + index * 1.6 * BEEP_S;
    const tone = new OscillatorNode(audio, { type: 'triangle', frequency: 520 + 140 * count });
    const volume = new GainNode(audio, { gain: 0.3 });
    volume.gain.setTargetAtTime(0, startS + 0.7 * BEEP_S, 0.01);
    tone.connect(volume).connect(audio.destination);
    tone.onended = () => volume.disconnect();
    tone.start(startS);
    tone.stop(startS + BEEP_S);
  }
}

function soundIfDue(): void {
  if (!sound.value || hornBlocked.value || performance.now() - soundedAtMs < REPEAT_MS) return;
  const alarm = station.value.alarms.find((each) => each.active && needsAcknowledging(each));
  const severity = link.value.is === 'lost' ? 'major' : alarm?.severity;
  if (severity === undefined) return;
  soundedAtMs = performance.now();
  beep(BEEPS[severity]);
}

/** Sounds while an active alarm waits to be acknowledged, and while the connection is down. */
export function startHorn(): void {
  for (const type of ['click', 'keydown']) {
    addEventListener(type, () => hornBlocked.set(false), { once: true, capture: true });
  }
  sound.watch((on) => on && beep(1));
  // Check on each message too, because browsers slow a hidden tab's timers to one a minute.
  station.watch(soundIfDue);
  setInterval(soundIfDue, 1000);
}
