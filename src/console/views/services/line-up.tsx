import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Command, LineUpView, ServiceView } from '../../../api/types.js';
import { Action, Question, Refusal } from '../../parts/action.js';
import { CommandForm, Field, Form, numberIn, Select, textIn } from '../../parts/form.js';
import { Readout } from '../../parts/readout.js';
import { useWhyDisabled } from '../../station/commands.js';
import { type Sender, useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { quantity } from '../../text/format.js';
import { levelText } from '../../text/services.js';
import { Steps } from './steps.js';

const STEPS = [
  ['raising', 'CW, low'],
  ['feed', 'Feed'],
  ['power', 'Power'],
  ['modulation', 'Modulation'],
] as const;

const ADVICE = {
  raising: 'The carrier comes up unmodulated, once the antenna is on its target.',
  feed: 'Nudge the feed until the cross-polar level is lowest, or the satellite operator is content.',
  power: 'Raise the power a step at a time, until the satellite operator says that it is right.',
  modulation: 'Let the satellite operator check the modulated carrier. Then store the result.',
};

const signed = (value: number, unit: string): string =>
  `${value > 0 ? '+' : '−'}${Math.abs(value)}${unit}`;

export function LineUpStart({
  service,
  onDone,
}: {
  service: ServiceView;
  onDone: () => void;
}): VNode {
  const sender = useSender();
  const chains = Object.keys(service.carriers);
  const [chain, setChain] = useState(chains[0] ?? '');
  const [asked, setAsked] = useState<Command | null>(null);
  const hasModem = useStation((state) =>
    state.chains[chain]?.units.some(({ role }) => role === 'modem'),
  );
  const type = 'line-up-start';
  const whyDisabled = useWhyDisabled({ type });
  const ask = (values: FormData): void =>
    setAsked({
      type,
      service: service.id,
      chain,
      belowDb: numberIn(values, 'belowDb', 'how far below'),
      reading: textIn(values, 'reading') || undefined,
      manualCw: !hasModem,
    });
  const byHand = hasModem ? '' : ' It has no modem: is its source set to CW?';
  return (
    <div class="line-up" onInput={() => setAsked(null)}>
      <Form class="fields" onValues={ask} onMistake={sender.refuse}>
        {chains.length > 1 && (
          <Select
            label="Chain"
            value={chain}
            options={chains.map((id) => [id, id])}
            onChoose={setChain}
          />
        )}
        <Field label="Start below level, dB" name="belowDb" defaultValue="10" />
        <Field label="Cross-polar reading" name="reading" placeholder="A point, if any" />
        <button disabled={whyDisabled !== null} title={whyDisabled ?? undefined}>
          Raise CW…
        </button>
      </Form>
      {asked && (
        <Question
          text={`Radiate CW on ${chain} towards ${service.target}?${byHand}`}
          yes="Raise CW"
          onClose={() => setAsked(null)}
          onYes={() => void sender.send(asked).then((done) => done && onDone())}
        />
      )}
      <Refusal of={sender} />
    </div>
  );
}

function Nudges({
  by,
  label,
  sizes,
  unit,
  command,
}: {
  by: Sender;
  label: string;
  sizes: number[];
  unit: string;
  command: (size: number) => Command;
}): VNode {
  return (
    <div class="buttons" role="group" aria-label={label}>
      <span class="nudge-label">{label}</span>
      {sizes.map((size) => (
        <Action key={size} by={by} class="small" command={command(size)}>
          {signed(size, unit)}
        </Action>
      ))}
    </div>
  );
}

function Trials({ lineUp: { trials, bestTrimDeg } }: { lineUp: LineUpView }): VNode {
  const present = trials.at(-1);
  return (
    <ul class="rows" aria-label="Trims that were tried">
      {[...trials]
        .sort((a, b) => a.trimDeg - b.trimDeg)
        .map((trial) => (
          <li key={trial.trimDeg}>
            <b class="nudge-label">{quantity(trial.trimDeg, 1, '°')}</b>
            <span class="wide">
              {trial.reading !== null && `reads ${quantity(trial.reading, 1)} `}
              {trial.isolationDb !== null && `${quantity(trial.isolationDb, 1, 'dB')} isolation`}
            </span>
            <small>
              {[trial === present && 'now', trial.trimDeg === bestTrimDeg && 'best']
                .filter(Boolean)
                .join(', ')}
            </small>
          </li>
        ))}
    </ul>
  );
}

export function LineUp({ id: service, lineUp }: { id: string; lineUp: LineUpView }): VNode {
  const sender = useSender();
  const { chain, step, offsetDb, level, manualCw, trials } = lineUp;
  const eirpDbw = useStation(({ chains }) => chains[chain]?.eirpDbw);
  const hasFeed = useStation(
    ({ chains, antennas }) => antennas[chains[chain]?.antenna ?? '']?.feed !== undefined,
  );
  const next = { type: 'line-up-next', service };
  const modulate = manualCw ? 'I have turned modulation on' : 'Turn modulation on';
  return (
    <div class="line-up" role="group" aria-label="Line-up">
      <Steps
        label="Steps of the line-up"
        steps={STEPS.filter(([each]) => each !== 'feed' || hasFeed)}
        at={step}
      />
      <p class="hint">{ADVICE[step]}</p>
      <dl class="readouts">
        <Readout label="From its level" value={offsetDb} decimals={1} unit="dB">
          {levelText(level)}
        </Readout>
        <Readout label="EIRP" value={eirpDbw} decimals={1} unit="dBW" />
        {hasFeed && (
          <Readout label="Feed trim" value={trials.at(-1)?.trimDeg} decimals={1} unit="°" />
        )}
      </dl>
      {step === 'feed' && (
        <Nudges
          by={sender}
          label="Feed"
          sizes={[-1, -0.2, 0.2, 1]}
          unit="°"
          command={(byDeg) => ({ type: 'line-up-feed', service, byDeg })}
        />
      )}
      {step !== 'raising' && (
        <>
          <Nudges
            by={sender}
            label="Power"
            sizes={[-1, -0.5, 0.5, 1, 3]}
            unit=" dB"
            command={(byDb) => ({ type: 'line-up-power', service, byDb })}
          />
          <CommandForm
            by={sender}
            command={{ type: 'line-up-report', service }}
            read={(values) => ({ isolationDb: numberIn(values, 'isolationDb', 'the isolation') })}
            submit="Note"
          >
            <Field label="Isolation reported, dB" name="isolationDb" />
          </CommandForm>
          {step === 'feed' && <Trials lineUp={lineUp} />}
          <div class="buttons">
            <Action key={step} by={sender} class="primary" command={next}>
              {{ feed: 'The feed is right', power: modulate, modulation: 'Store and mute' }[step]}
            </Action>
            {step === 'modulation' && (
              <Action by={sender} command={{ ...next, stayOn: true }}>
                Store and start the service
              </Action>
            )}
          </div>
        </>
      )}
      <Refusal of={sender} />
    </div>
  );
}
