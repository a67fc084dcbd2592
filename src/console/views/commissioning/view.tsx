import type { VNode } from 'preact';
import type { AntennaSetup, CommissioningView, Report } from '../../../api/types.js';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { AntennaReadouts } from '../../parts/antenna-readouts.js';
import { LevelTrend } from '../../parts/antenna-trends.js';
import { Segments } from '../../parts/form.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { Status } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { useDrivenSetups } from '../../station/catalogue.js';
import { useSender } from '../../station/sender.js';
import { useQuery } from '../../station/queries.js';
import { useStation } from '../../station/store.js';
import type { Condition } from '../../text/conditions.js';
import { capital, dateTimeOf, quantity } from '../../text/format.js';
import { titleOf } from './procedures.js';
import { ReportView } from './report.js';
import { Start } from './start.js';
import './commissioning.css';

const STATES: Readonly<Record<string, Condition>> = {
  running: { tone: 'busy', word: 'Running' },
  finished: { tone: 'rest', word: 'Not yet stored' },
  stopped: { tone: 'caution', word: 'Stopped' },
  accepted: { tone: 'good', word: 'Stored' },
};

const UNSAVED: Condition = { tone: 'caution', word: 'In use, but the disk is failing' };

const TERMS = {
  azOffsetDeg: 'Azimuth offset',
  elOffsetDeg: 'Elevation offset',
  tiltNorthDeg: 'Tilt to the north',
  tiltEastDeg: 'Tilt to the east',
  collimationDeg: 'Collimation',
  skewDeg: 'Axis skew',
  sagDeg: 'Sag',
};

function Run({ setup, report }: { setup: AntennaSetup; report?: Report | null }): VNode {
  const sender = useSender();
  const antenna = useStation(({ antennas }) => antennas[setup.id]);
  const state = antenna?.procedureState;
  const unsaved = useStation(({ station }) => state === 'accepted' && !!station.notStored);
  const condition = unsaved ? UNSAVED : STATES[state ?? ''];
  if (!antenna || !condition) {
    return (
      <Panel title="Result">
        <Empty>
          {antenna?.phase ? 'No procedure has run since the station started' : 'Not known'}
        </Empty>
      </Panel>
    );
  }
  const abort = { type: 'commission-abort', antenna: setup.id };
  const step = capital(antenna.procedureStep ?? '');
  return (
    <Panel title={titleOf(antenna.procedure ?? '')} class="card" aside={<Status {...condition} />}>
      {state === 'running' && (
        <>
          <div class="buttons">
            <span class="wide">{step}</span>
            <b class="value">{quantity(antenna.procedureProgressPct, 0, '%')}</b>
            <Action by={sender} command={abort}>
              Abort
            </Action>
          </div>
          <progress aria-label="Progress" max={100} value={antenna.procedureProgressPct ?? 0} />
          <AntennaReadouts setup={setup} antenna={antenna} />
          {setup.receiver && (
            <figure>
              <figcaption>Level, dBm</figcaption>
              <LevelTrend setup={setup} spanS={120} />
            </figure>
          )}
        </>
      )}
      {state === 'stopped' && <p>{step.replace(/\.$/, '')}. Nothing was stored.</p>}
      {state === 'finished' && (
        <div class="buttons">
          <Action
            by={sender}
            class="primary"
            command={{ type: 'commission-accept', antenna: setup.id }}
          >
            Accept
          </Action>
          <Action by={sender} command={abort}>
            Discard
          </Action>
        </div>
      )}
      <Refusal of={sender} />
      {report && (state === 'finished' || state === 'accepted') && <ReportView report={report} />}
    </Panel>
  );
}

function Model({ antenna, pointingModel, peaks }: CommissioningView): VNode {
  const sender = useSender();
  const fitted = Object.values(pointingModel).some((deg) => deg !== 0);
  return (
    <Panel
      title="Pointing model in use"
      aside={fitted && <small>From {peaks === 1 ? '1 peak' : `${peaks} peaks`}</small>}
    >
      {fitted ? (
        <>
          <dl class="facts">
            {Object.entries(TERMS).map(([term, label]) => (
              <Fact key={term} label={label}>
                {quantity(pointingModel[term as keyof typeof TERMS], 3, '°')}
              </Fact>
            ))}
          </dl>
          <div class="buttons">
            <ConfirmedAction
              by={sender}
              command={{ type: 'commission-clear', antenna }}
              question="Forget the model and its peaks for good?"
              yes="Forget it"
            >
              Forget it…
            </ConfirmedAction>
          </div>
        </>
      ) : (
        <Empty>None: the encoders are taken as true</Empty>
      )}
      <Refusal of={sender} />
    </Panel>
  );
}

function Bench({ setup }: { setup: AntennaSetup }): VNode {
  const { id } = setup;
  const state = useStation(({ antennas }) => antennas[id]?.procedureState);
  const { answer } = useQuery<CommissioningView>(
    'commissioning',
    { antenna: id },
    { on: state, after: /^commission-/ },
  );
  return (
    <div class="split commissioning">
      <div class="stack">
        <Start antenna={id} state={state} />
        {answer && <Model {...answer} />}
      </div>
      <div class={state ? 'stack has-run' : 'stack'}>
        <Run setup={setup} report={answer?.run?.report} />
        {Object.entries(answer?.accepted ?? {}).map(([name, report]) => (
          <details key={name} class="panel">
            <summary>
              <b>{titleOf(name)}</b> <small>stored {dateTimeOf(report.time)} UTC</small>
            </summary>
            <div class="stack">
              <ReportView report={report} />
            </div>
          </details>
        ))}
      </div>
    </div>
  );
}

export function CommissioningView({ item }: { item: string }): VNode {
  const setups = useDrivenSetups();
  const setup = setups.find(({ id }) => id === item) ?? setups[0];
  if (!setup) return <Empty>This station steers no antenna.</Empty>;
  return (
    <>
      <ViewHead title="Commissioning">
        <Segments
          label="Antenna"
          options={setups.map(({ id }) => [id, id])}
          value={setup.id}
          onChoose={(id) => location.replace(linkTo('commissioning', id))}
        />
      </ViewHead>
      <Bench key={setup.id} setup={setup} />
    </>
  );
}
