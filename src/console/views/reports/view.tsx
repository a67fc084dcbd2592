import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AlarmReport, AvailabilityReport, PassReport } from '../../../api/types.js';
import { Problem } from '../../parts/action.js';
import { type DateRange, RangeFields, rangeIn } from '../../parts/date-range.js';
import { Form, type Options, Segments } from '../../parts/form.js';
import { Icon } from '../../parts/icon.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { linkTo } from '../../shell/route.js';
import { addressOf } from '../../station/http.js';
import { useQuery } from '../../station/queries.js';
import { stationUtcMs } from '../../station/store.js';
import { dateTimeOf, words } from '../../text/format.js';
import { Availabilities } from './availability.js';
import { Passes } from './passes.js';
import { Table } from './table.js';
import './reports.css';

const KINDS: Options<string> = [
  ['availability', 'Availability'],
  ['pass', 'Passes'],
  ['alarm', 'Alarms'],
];

function monthStart(monthsBack: number): string {
  const now = new Date(stationUtcMs());
  return new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() - monthsBack)).toISOString();
}

const daysBack = (days: number): string =>
  new Date(stationUtcMs() - days * 86_400_000).toISOString();

const PERIODS: Readonly<Record<string, () => DateRange>> = {
  '24 h': () => ({ from: daysBack(1) }),
  '7 d': () => ({ from: daysBack(7) }),
  'This month': () => ({ from: monthStart(0) }),
  'Last month': () => ({ from: monthStart(1), to: monthStart(0) }),
};

function Alarms({ report: { alarms } }: { report: AlarmReport }): VNode {
  return (
    <Panel title="Most frequent alarms">
      {alarms.length === 0 ? (
        <Empty>No alarm was raised then</Empty>
      ) : (
        <Table
          label="Most frequent alarms"
          items={alarms}
          columns={{
            Alarm: ({ alarm }) => <b>{alarm}</b>,
            Raised: ({ count }) => count,
            Severity: ({ severity }) => words(severity),
            'Last, UTC': ({ last }) => dateTimeOf(last),
            'Last message': ({ message }) => <p>{message}</p>,
          }}
        />
      )}
    </Panel>
  );
}

function Report({ route, range }: { route: string; range: DateRange }): VNode {
  const { answer, problem } = useQuery<AvailabilityReport | PassReport | AlarmReport>(
    route,
    range,
    {
      everyMs: range.to === undefined ? 60_000 : undefined,
    },
  );
  if (answer === undefined) return problem ? <Problem text={problem} /> : <Empty>Not known</Empty>;
  return (
    <>
      <p class="hint">
        {dateTimeOf(answer.from)} to {dateTimeOf(answer.to)} UTC
      </p>
      {'subjects' in answer && <Availabilities report={answer} />}
      {'passes' in answer && <Passes report={answer} />}
      {'alarms' in answer && <Alarms report={answer} />}
    </>
  );
}

export function ReportsView({ item }: { item: string }): VNode {
  const kind = KINDS.find(([name]) => name === item)?.[0] ?? 'availability';
  const [chosen, setChosen] = useState<{ period: string; range: DateRange }>(() => ({
    period: '7 d',
    range: { from: daysBack(7) },
  }));
  const [mistake, setMistake] = useState<string | null>(null);
  const route = `${kind}-report`;
  const addressAs = (format: string): string => addressOf(route, { ...chosen.range, format });
  return (
    <>
      <ViewHead title="Reports">
        <Segments
          label="Kind of report"
          options={KINDS}
          value={kind}
          onChoose={(next) => location.replace(linkTo('reports', next))}
        />
        <div class="buttons end">
          <a class="button" target="_blank" href={addressAs('html')}>
            Page to print
          </a>
          {['csv', 'json'].map((format) => (
            <a key={format} class="button" download={`${route}.${format}`} href={addressAs(format)}>
              <Icon name="download" /> {format.toUpperCase()}
            </a>
          ))}
        </div>
      </ViewHead>
      <div class="stack">
        <Form
          class="fields search"
          onValues={(values) => setChosen({ period: '', range: rangeIn(values) })}
          onMistake={setMistake}
        >
          <Segments
            label="Period"
            options={Object.keys(PERIODS).map((period) => [period, period])}
            value={chosen.period}
            onChoose={(period) => setChosen({ period, range: PERIODS[period]?.() ?? {} })}
          />
          <RangeFields />
          <button>Show</button>
        </Form>
        <Problem text={mistake} />
        <Report route={route} range={chosen.range} />
      </div>
    </>
  );
}
