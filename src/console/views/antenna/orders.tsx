import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { AntennaSetup, TargetView } from '../../../api/types.js';
import { Action, Refusal } from '../../parts/action.js';
import { CommandForm, Field, numberIn, required, Select } from '../../parts/form.js';
import { Icon } from '../../parts/icon.js';
import { Panel } from '../../parts/panel.js';
import { linkTo } from '../../shell/route.js';
import { useSender } from '../../station/sender.js';
import { useRadiating, useStation } from '../../station/store.js';
import { words } from '../../text/format.js';

interface Props {
  readonly setup: AntennaSetup;
  readonly targets: readonly TargetView[];
}

interface Choice {
  readonly target?: string;
  readonly mode?: string;
}

/** The tracking order in force, or else the one that was lost, or else the last that this page saw. */
function useLastTrack({ id, modes }: AntennaSetup): Choice {
  const target = useStation(({ antennas }) => antennas[id]?.target);
  const mode = useStation(({ antennas }) => modes.find((each) => each === antennas[id]?.mode));
  const lost = useStation(({ antennas }) => antennas[id]?.lostOrder?.command);
  const last = useRef<Choice>({});
  if (target && mode) last.current = { target, mode };
  else if (lost?.type === 'track') last.current = lost as Choice;
  return last.current;
}

function Track({ setup, targets }: Props): VNode {
  const { id, modes } = setup;
  const sender = useSender();
  const [chosen, setChosen] = useState<Choice>({});
  const last = useLastTrack(setup);
  const target = chosen.target ?? last.target ?? '';
  const watched = setup.steering === 'external';
  const mode = watched ? 'program' : (chosen.mode ?? last.mode ?? 'program');
  return (
    <>
      <CommandForm
        by={sender}
        command={{ type: 'track', antenna: id }}
        read={() => ({ target: required(target, 'a target'), mode })}
        submit={watched ? 'Watch' : 'Track'}
        primary
        onDone={() => setChosen({})}
      >
        <Select
          label={watched ? 'Should be on' : 'Target'}
          value={target}
          options={[['', 'Choose…'], ...targets.map((each) => [each.id, each.label] as const)]}
          onChoose={(value) => setChosen({ ...chosen, target: value })}
        />
        {!watched && (
          <Select
            label="Mode"
            value={mode}
            options={modes.map((each) => [each, words(each)])}
            onChoose={(value) => setChosen({ ...chosen, mode: value })}
          />
        )}
      </CommandForm>
      <Refusal of={sender} />
    </>
  );
}

function Point({ id }: { id: string }): VNode {
  const sender = useSender();
  const read = (values: FormData): Record<string, number> => ({
    azDeg: numberIn(values, 'azDeg', 'the azimuth'),
    elDeg: numberIn(values, 'elDeg', 'the elevation'),
  });
  return (
    <>
      <CommandForm by={sender} command={{ type: 'point', antenna: id }} read={read} submit="Point">
        <Field label="Azimuth, °" name="azDeg" />
        <Field label="Elevation, °" name="elDeg" />
      </CommandForm>
      <Refusal of={sender} />
    </>
  );
}

/** For a mount whose axes are not azimuth and elevation. */
function PointAxes({ setup: { id, axes } }: { setup: AntennaSetup }): VNode {
  const sender = useSender();
  const fields = axes.map(({ title }, at) => ({
    title,
    name: at === 0 ? 'firstDeg' : 'secondDeg',
  }));
  const read = (values: FormData): Record<string, number> =>
    Object.fromEntries(fields.map(({ title, name }) => [name, numberIn(values, name, title)]));
  return (
    <>
      <CommandForm
        by={sender}
        command={{ type: 'point-axes', antenna: id }}
        read={read}
        submit="Move"
      >
        {fields.map(({ title, name }) => (
          <Field key={name} label={`${title} axis, °`} name={name} />
        ))}
      </CommandForm>
      <Refusal of={sender} />
    </>
  );
}

/** Takes the present position of a polar mount as the peak of a satellite. */
function CalibrateArc({ setup: { id }, targets }: Props): VNode {
  const sender = useSender();
  const tracked = useStation(({ antennas }) => antennas[id]?.target);
  const [chosen, setChosen] = useState('');
  const target = tracked ?? chosen;
  return (
    <>
      <CommandForm
        by={sender}
        command={{ type: 'calibrate-arc', antenna: id }}
        read={() => ({ target: required(target, 'a satellite') })}
        submit="Calibrate"
        onDone={() => setChosen('')}
      >
        <Select
          label="Peaked on"
          value={target}
          options={[['', 'Choose…'], ...targets.map((each) => [each.id, each.label] as const)]}
          onChoose={setChosen}
        />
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
      {setup.edge && <PointAxes setup={setup} />}
      {setup.hasArc && <CalibrateArc setup={setup} targets={targets} />}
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

/** For an antenna that another controller steers. No order here moves or halts it. */
export function WatchOrders({ setup, targets }: Props): VNode {
  const sender = useSender();
  const antenna = setup.id;
  return (
    <Panel title="Orders">
      <Track setup={setup} targets={targets} />
      <div class="buttons even">
        <Action by={sender} command={{ type: 'stop', antenna }}>
          Stop watching
        </Action>
        <Action by={sender} command={{ type: 'reset', antenna }}>
          Reset
        </Action>
      </div>
      <p class="hint">
        Only E-stop is sent to its controller. Stop all and a lock-out do not halt it.
      </p>
      <Refusal of={sender} />
    </Panel>
  );
}
