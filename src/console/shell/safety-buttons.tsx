import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Command } from '../../api/types.js';
import { Refusal } from '../parts/action.js';
import { Icon } from '../parts/icon.js';
import { useDrivenSetups } from '../station/catalogue.js';
import { useWhyDisabled } from '../station/commands.js';
import { useSender } from '../station/sender.js';
import { useIds } from '../station/store.js';

/** On every screen, one press each, and never behind a dialog. */
export function SafetyButtons(): VNode {
  const sender = useSender();
  // A stop cannot halt an antenna that is only watched. It would just end the watch.
  const stops = useDrivenSetups().map(({ id }) => ({ type: 'stop', antenna: id }));
  const mutes = useIds('chains').map((chain) => ({ type: 'transmit', chain, on: false }));
  const whyDisabled = useWhyDisabled({ type: 'stop' });

  useEffect(() => {
    const press = (event: KeyboardEvent): void => {
      const commands = event.code === 'KeyS' ? stops : event.code === 'KeyM' ? mutes : null;
      if (!commands || !event.altKey || !event.shiftKey || event.ctrlKey || event.repeat) return;
      event.preventDefault();
      give(commands);
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  });

  const give = (commands: Command[]): void => {
    dispatchEvent(new Event('halt'));
    void sender.send(...commands);
  };
  const button = (commands: Command[], title: string) =>
    ({
      disabled: whyDisabled !== null || commands.length === 0,
      title: whyDisabled ?? title,
      onClick: () => give(commands),
    }) as const;

  return (
    <div class="safety" role="group" aria-label="Stop and mute">
      <button {...button(stops, 'Stop every antenna that this station steers (Alt+Shift+S)')}>
        <Icon name="stop" /> Stop all
      </button>
      {mutes.length > 0 && (
        <button {...button(mutes, 'Mute every chain (Alt+Shift+M)')}>
          <Icon name="mute" /> Mute all
        </button>
      )}
      <button
        class="emergency"
        aria-label="E-stop: emergency stop"
        {...button([{ type: 'emergency-stop' }], 'Halt and mute everything, until it is reset')}
      >
        <Icon name="emergency" /> E-stop
      </button>
      <Refusal of={sender} />
    </div>
  );
}
