import { useLayoutEffect, useState } from 'preact/hooks';
import type { Command } from '../../api/types.js';
import { timeOf } from '../text/format.js';
import { makesSafe, send } from './commands.js';
import { obstacleWatch } from './obstacles.js';
import { station, stationUtcMs } from './store.js';

/** Not every cause of a refusal shows in the state, so none is shown for longer than this. */
const SHOWN_FOR_MS = 60_000;

interface Refused {
  readonly reason: string;
  readonly commands: readonly Command[];
  readonly utcMs: number;
  /** It stays until it is dismissed. */
  readonly lasting?: boolean;
}

/** Sends commands for one group of controls, and keeps the reason for the last refusal. */
export interface Sender {
  /** It goes by itself when its cause has gone. */
  readonly refusal: string | null;
  /** The last command took effect, but the station could not store it. */
  readonly notStored: boolean;
  /** All at once; true if every one was accepted. */
  readonly send: (...commands: Command[]) => Promise<boolean>;
  /** Shows a refusal of the console's own, or with `null` takes it away. */
  readonly refuse: (reason: string | null, ...about: Command[]) => void;
}

/** That a stop or a mute failed stays on the screen, even when the reason no longer holds. */
function afterItsCause({ commands, utcMs }: Refused): Refused | null {
  if (!commands.some(makesSafe)) return null;
  const reason = `it failed at ${timeOf(utcMs)} UTC; press again if it is still needed`;
  return { reason, commands, utcMs, lasting: true };
}

export function useSender(): Sender {
  const [refused, setRefused] = useState<Refused | null>(null);
  const [notStored, setNotStored] = useState(false);
  const refuse: Sender['refuse'] = (reason, ...commands) => {
    setNotStored(false);
    setRefused(reason === null ? null : { reason, commands, utcMs: stationUtcMs() });
  };

  useLayoutEffect(() => {
    if (!notStored) return;
    // The answer may come before the state shows the failure, so wait to see it come and go.
    let wasFailing = !!station.value.station.notStored;
    return station.watch((state) => {
      if (wasFailing && !state.station.notStored) setNotStored(false);
      wasFailing = !!state.station.notStored;
    });
  }, [notStored]);

  useLayoutEffect(() => {
    if (refused === null || refused.lasting) return;
    const end = (): void => setRefused((now) => (now === refused ? afterItsCause(refused) : now));
    const causeHasGone = obstacleWatch(refused.commands);
    causeHasGone(station.value);
    const unwatch = station.watch((state) => causeHasGone(state) && end());
    const timer = setTimeout(end, SHOWN_FOR_MS);
    return () => {
      unwatch();
      clearTimeout(timer);
    };
  }, [refused]);

  return {
    refusal: refused?.reason ?? null,
    notStored,
    refuse,
    async send(...commands) {
      refuse(null);
      const results = await Promise.all(commands.map((command) => send(command)));
      const reasons = new Set(results.flatMap((r) => (r.ok ? [] : r.error.message)));
      const failed = commands.filter((_, at) => !results[at]?.ok);
      if (failed.length > 0) refuse([...reasons].join('; '), ...failed);
      setNotStored(results.some((result) => result.ok && result.stored === false));
      return failed.length === 0;
    },
  };
}
