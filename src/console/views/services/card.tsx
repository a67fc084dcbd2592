import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ServiceView } from '../../../api/types.js';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { Panel } from '../../parts/panel.js';
import { Status, Why } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { useSender } from '../../station/sender.js';
import { useStation } from '../../station/store.js';
import { dateTimeOf, quantity, words } from '../../text/format.js';
import { SERVICE_STEPS, serviceCondition, signalLines } from '../../text/services.js';
import { LineUp, LineUpStart } from './line-up.js';
import { Steps } from './steps.js';

/** The question before a start says what goes on the air, and what comes off it. */
function useStartQuestion({ id, antenna, target, carriers }: ServiceView): string {
  const displaced = useStation(({ services = {} }) =>
    Object.entries(services)
      .filter(([other, each]) => other !== id && each.antenna === antenna && each.state !== 'off')
      .map(([, { name }]) => name)
      .join(', '),
  );
  const chains = Object.keys(carriers).join(', ');
  const radiates = chains === '' ? '' : `, and radiate on ${chains}`;
  return `Point ${antenna} at ${target}${radiates}?${displaced && ` This stops ${displaced}.`}`;
}

export function ServiceCard({ service }: { service: ServiceView }): VNode {
  const sender = useSender();
  const [liningUp, setLiningUp] = useState(false);
  const { id, name = id, antenna, target, mode, carriers, feedTrimDeg, lineUps, saved } = service;
  const shown = useStation(({ services }) => services?.[id]);
  const question = useStartQuestion(service);
  const condition = serviceCondition(shown);
  const { state, booking, lineUp } = shown ?? {};
  const isIdle = state === 'off' || state === 'failed';
  const steps = Object.entries(SERVICE_STEPS).filter(([step]) => step !== 'ready' || booking);
  const command = (type: string): { type: string; service: string } => ({ type, service: id });
  return (
    <Panel title={name} class="service" aside={<Status {...condition} />}>
      <p>
        <b>{target}</b> on <a href={linkTo('antenna', antenna)}>{antenna}</a>,{' '}
        {words(mode).toLowerCase()}
        {feedTrimDeg !== undefined && `, feed trim ${quantity(feedTrimDeg, 1, '°')}`}
      </p>
      <ul class="signals">
        {signalLines(service).map((line) => (
          <li key={line}>{line}</li>
        ))}
        {lineUps.map(({ chain, time, by, isolationDb }) => (
          <li key={chain}>
            {by} lined up {chain} on {dateTimeOf(time).slice(0, 16)}
            {isolationDb !== null && `, ${quantity(isolationDb, 1, 'dB')} isolation`}
          </li>
        ))}
        {booking && (
          <li>
            For <a href={linkTo('bookings')}>booking {booking}</a>
          </li>
        )}
      </ul>
      {state && state in SERVICE_STEPS && (
        <Steps label="Steps of the start" steps={steps} at={state} />
      )}
      <Why {...condition} />
      {lineUp && <LineUp id={id} lineUp={lineUp} />}
      <div class="buttons">
        {!lineUp && (
          <ConfirmedAction
            by={sender}
            class="primary"
            command={command('service-start')}
            disabled={!isIdle && state !== 'interrupted'}
            question={question}
            yes="Start"
          >
            Start…
          </ConfirmedAction>
        )}
        <Action
          by={sender}
          command={command('service-stop')}
          disabled={state === 'off'}
          label={`Stop ${name}`}
        >
          Stop
        </Action>
        <a class="button" href={linkTo('bookings', id)}>
          Book
        </a>
        {Object.keys(carriers).length > 0 && !lineUp && (
          <button
            type="button"
            disabled={!isIdle}
            aria-expanded={liningUp && isIdle}
            onClick={() => setLiningUp(!liningUp)}
          >
            Line up…
          </button>
        )}
        {saved && (
          <ConfirmedAction
            by={sender}
            command={command('service-remove')}
            disabled={state !== 'off'}
            question={`Remove ${name}, with what its line-ups found?`}
            yes="Remove"
          >
            Remove…
          </ConfirmedAction>
        )}
      </div>
      {liningUp && isIdle && <LineUpStart service={service} onDone={() => setLiningUp(false)} />}
      <Refusal of={sender} />
    </Panel>
  );
}
