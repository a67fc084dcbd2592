import type { VNode } from 'preact';
import { useSender } from '../station/sender.js';
import { useStation } from '../station/store.js';
import { capital, quantity, UNKNOWN } from '../text/format.js';
import { ConfirmedAction, Refusal } from './action.js';
import { CommandForm, Field, numberIn, textIn } from './form.js';
import { Panel } from './panel.js';
import { Fact } from './readout.js';
import { Why } from './status.js';

/** The problems that a person can end by checking the sensor. */
const NEEDS_A_PERSON = /jumped by|leapt|frozen|last restart/;

const angleWith = (deg: number | null, [positive, negative]: string, decimals: number): string =>
  deg === null ? UNKNOWN : `${Math.abs(deg).toFixed(decimals)}° ${deg < 0 ? negative : positive}`;

function readParking(values: FormData): Record<string, number> {
  const given = Object.entries({ headingDeg: 'the heading', pitchDeg: 'pitch', rollDeg: 'roll' });
  return Object.fromEntries(
    given
      .filter(([name]) => textIn(values, name) !== '')
      .map(([name, label]) => [name, numberIn(values, name, label)]),
  );
}

/** Where the ship or vehicle is and how it lies. A fixed site shows nothing. */
export function PlatformPanel(): VNode | null {
  const platform = useStation((state) => state.platform);
  const sender = useSender();
  if (!platform) return null;
  const { problem, parked } = platform;
  return (
    <Panel title="Platform">
      <Why tone="bad" word="" why={problem ? capital(problem) : undefined} />
      <dl class="facts across">
        <Fact label="Latitude">{angleWith(platform.latitudeDeg, 'NS', 4)}</Fact>
        <Fact label="Longitude">{angleWith(platform.longitudeDeg, 'EW', 4)}</Fact>
        {!parked && <Fact label="Speed">{quantity(platform.speedMS, 1, 'm/s')}</Fact>}
        <Fact label="Heading">{quantity(platform.headingDeg, 1, '°')}</Fact>
        <Fact label="Pitch">{quantity(platform.pitchDeg, 1, '°')}</Fact>
        <Fact label="Roll">{quantity(platform.rollDeg, 1, '°')}</Fact>
      </dl>
      {NEEDS_A_PERSON.test(problem ?? '') && (
        <div class="buttons">
          <ConfirmedAction
            by={sender}
            command={{ type: 'trust-platform' }}
            question="Have you checked by other means that the sensors read right now? A carrier may come back on."
            yes="Believe them"
          >
            Believe the sensors…
          </ConfirmedAction>
        </div>
      )}
      {parked && (
        <CommandForm
          by={sender}
          command={{ type: 'set-attitude' }}
          read={readParking}
          submit="Set attitude"
        >
          <Field label="Heading °" name="headingDeg" placeholder="unknown" />
          <Field label="Bow up °" name="pitchDeg" placeholder="0" />
          <Field label="Port up °" name="rollDeg" placeholder="0" />
        </CommandForm>
      )}
      <Refusal of={sender} />
    </Panel>
  );
}
