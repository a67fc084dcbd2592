import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Action, Refusal } from '../../parts/action.js';
import { CommandForm, Field, numberIn, required, Select } from '../../parts/form.js';
import { Icon } from '../../parts/icon.js';
import { Panel } from '../../parts/panel.js';
import { linkTo } from '../../shell/route.js';
import { useSender } from '../../station/sender.js';
import type { AntennaSetup, TargetView } from '../../station/model.js';
import { useRadiating, useStation } from '../../station/store.js';
import { words } from '../../text/format.js';

interface Props {
  readonly setup: AntennaSetup;
  readonly targets: readonly TargetView[];
}

/** Shows the order in force until the operator chooses otherwise. */
function Track({ setup: { id, modes }, targets }: Props): VNode {
  const sender = useSender();
  const [chosen, setChosen] = useState<{ target?: string; mode?: string }>({});
  const targetNow = useStation(({ antennas }) => antennas[id]?.target);
  const modeNow = useStation(({ antennas }) => modes.find((mode) => mode === antennas[id]?.mode));
  const target = chosen.target ?? targetNow ?? '';
  const mode = chosen.mode ?? modeNow ?? 'program';
  return (
    <>
      <CommandForm
        by={sender}
        command={{ type: 'track', antenna: id }}
        read={() => ({ target: required(target, 'a target'), mode })}
        submit="Track"
        primary
        onDone={() => setChosen({})}
      >
        <Select
          label="Target"
          value={target}
          options={[['', 'Choose…'], ...targets.map((each) => [each.id, each.id] as const)]}
          onChoose={(value) => setChosen({ ...chosen, target: value })}
        />
        <Select
          label="Mode"
          value={mode}
          options={modes.map((each) => [each, words(each)])}
          onChoose={(value) => setChosen({ ...chosen, mode: value })}
        />
      </CommandForm>
      <Refusal of={sender} />
    </>
  );
}

function Point({ id }: { id: string }): VNode {
  const sender = useSender();
  const read = (values: FormData): Record<string, number> => ({
    azDeg: numberIn(values, 'az', 'the azimuth'),
    elDeg: numberIn(values, 'el', 'the elevation'),
  });
  return (
    <>
      <CommandForm by={sender} command={{ type: 'point', antenna: id }} read={read} submit="Point">
        <Field label="Azimuth, °" name="az" />
        <Field label="Elevation, °" name="el" />
      </CommandForm>
      <Refusal of={sender} />
    </>
  );
}

export function Orders({ setup, targets }: Props): VNode {
  const sender = useSender();
  const antenna = setup.id;
  const radiating = useRadiating(antenna);
  const latched = useStation(({ antennas }) => antennas[antenna]?.phase === 'fault');
  return (
    <Panel
      title="Orders"
      aside={
        <a class="aside" href={linkTo('targets')}>
          Find a target
        </a>
      }
    >
      <Track setup={setup} targets={targets} />
      <Point id={antenna} />
      <div class="buttons even">
        <Action by={sender} command={{ type: 'stop', antenna }}>
          <Icon name="stop" /> Stop
        </Action>
        <Action by={sender} command={{ type: 'stow', antenna }}>
          Stow
        </Action>
        <Action
          by={sender}
          command={{ type: 'reset', antenna }}
          class={latched ? 'primary' : undefined}
        >
          Reset
        </Action>
      </div>
      {radiating && <p class="hint">A new target or a manual move mutes {radiating}.</p>}
      <Refusal of={sender} />
    </Panel>
  );
}
