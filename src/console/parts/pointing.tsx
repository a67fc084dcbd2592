import type { VNode } from 'preact';
import { useSender } from '../station/sender.js';
import { useStation } from '../station/store.js';
import { isDoubted, pointingCondition } from '../text/pointing.js';
import { ConfirmedAction, Refusal } from './action.js';
import { Icon } from './icon.js';

function Vouch({ id, target }: { id: string; target: string | null }): VNode {
  const sender = useSender();
  const waiting = useStation(({ chains }) =>
    Object.keys(chains)
      .filter((chain) => chains[chain]?.antenna === id && chains[chain].requested)
      .join(', '),
  );
  const effect = waiting ? `${waiting} may then radiate at once` : 'It may then radiate';
  return (
    <>
      <ConfirmedAction
        by={sender}
        command={{ type: 'vouch', antenna: id }}
        question={
          `Have you checked by other means that ${id} points at ${target ?? 'what it should'}? ` +
          `${effect}, and the log records that you vouched for it.`
        }
        yes="I vouch for it"
      >
        Vouch…
      </ConfirmedAction>
      <Refusal of={sender} />
    </>
  );
}

/** Says whether the beacon confirms an antenna's pointing, and lets an operator end a doubt. */
export function Pointing({ id }: { id: string }): VNode | null {
  const antenna = useStation(({ antennas }) => antennas[id]);
  if (!antenna) return null;
  const { tone, word, why } = pointingCondition(antenna);
  return (
    <div class="pointing buttons" data-tone={tone}>
      <p class="wide">
        <Icon name={tone} /> <b>{word}</b> {why}
      </p>
      {isDoubted(antenna) && <Vouch id={id} target={antenna.target} />}
    </div>
  );
}

/** It does not depend on the alarm of the doubt, which may be shelved. */
export function DoubtMark({ id }: { id: string }): VNode | null {
  const doubted = useStation(({ antennas }) => isDoubted(antennas[id]));
  return doubted ? <small class="doubt-mark">In doubt</small> : null;
}
