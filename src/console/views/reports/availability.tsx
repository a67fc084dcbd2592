import type { VNode } from 'preact';
import type { Availability, AvailabilityReport } from '../../../api/types.js';
import { Empty, Panel } from '../../parts/panel.js';
import { Fact } from '../../parts/readout.js';
import { dateTimeOf, duration, quantity, words } from '../../text/format.js';
import { Table } from './table.js';

/** Rounded down, so that only a record with no outage reads 100. */
const percent = (pct: number | null): string =>
  quantity(pct && Math.floor(pct * 1000 + 1e-6) / 1000, 3, '%');

const length = (lengthS: number): string =>
  lengthS > 0 && lengthS < 10 ? quantity(lengthS, 1, 's') : duration(lengthS * 1000);

function Subject({ subject }: { subject: Availability }): VNode {
  const { kind, id, availabilityPct, knownAvailabilityPct, lostS, outages } = subject;
  const losses = Object.entries(lostS).filter(([, lengthS]) => lengthS > 0);
  return (
    <Panel title={`${words(kind)} ${id}`} class="card">
      <dl class="facts across">
        <Fact label="Availability">
          <span class="headline">{percent(availabilityPct)}</span>
        </Fact>
        {lostS.unknown > 0 && <Fact label="Of known time">{percent(knownAvailabilityPct)}</Fact>}
        <Fact label="Up">{length(subject.upS)}</Fact>
        <Fact label="Down">{length(subject.downS)}</Fact>
        <Fact label="Planned off">{length(subject.plannedS)}</Fact>
        <Fact label="Unknown">{length(subject.unknownS)}</Fact>
      </dl>
      {losses.length > 0 && (
        <p class="why">
          Time lost:{' '}
          {losses.map(([category, lengthS]) => `${category} ${length(lengthS)}`).join(', ')}.
        </p>
      )}
      {outages.length === 0 ? (
        <p class="why">
          {availabilityPct === null ? 'It was not meant to be on the air.' : 'No outage.'}
        </p>
      ) : (
        <Table
          label={`Outages of ${id}`}
          items={outages.toReversed()}
          columns={{
            'From, UTC': ({ from }) => dateTimeOf(from),
            'To, UTC': ({ to }) => dateTimeOf(to),
            Length: ({ durationS }) => length(durationS),
            Category: ({ category }) => words(category),
            Cause: ({ cause }) => <p>{cause}</p>,
          }}
        />
      )}
    </Panel>
  );
}

export function Availabilities({ report }: { report: AvailabilityReport }): VNode {
  return (
    <>
      {report.subjects.length === 0 && (
        <Panel title="Availability">
          <Empty>This station has no chain and no service</Empty>
        </Panel>
      )}
      {report.subjects.map((subject) => (
        <Subject key={subject.kind + subject.id} subject={subject} />
      ))}
    </>
  );
}
