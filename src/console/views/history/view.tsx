import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Problem } from '../../parts/action.js';
import { Field, Form, Mistake, type Options, Segments, timeIn } from '../../parts/form.js';
import { Empty, ViewHead } from '../../parts/panel.js';
import { isRecorded } from '../../parts/point-table.js';
import { linkTo } from '../../shell/route.js';
import { usePoints, useSetups } from '../../station/catalogue.js';
import { useNow } from '../../station/store.js';
import { dateTimeOf } from '../../text/format.js';
import { Picker } from './picker.js';
import { Plot, type TimeRange } from './plot.js';
import './history.css';

const SPANS: Options<number | null> = [
  [900, '15 min'],
  [3600, '1 h'],
  [6 * 3600, '6 h'],
  [86_400, '24 h'],
  [7 * 86_400, '7 d'],
  [30 * 86_400, '30 d'],
];

const MOST_PLOTS = 6;
const NONE = '-';

/** A thousandth of the span, which is about a pixel, but between 5 s and a minute. */
const refreshMsOf = (spanS: number): number => Math.min(Math.max(5000, spanS), 60_000);

function RangeForm({
  range,
  onRange,
}: {
  range: TimeRange;
  onRange: (range: TimeRange) => void;
}): VNode {
  // The range follows the clock, but the fields must not change while someone types in them.
  const [offered] = useState(range);
  const [mistake, setMistake] = useState<string | null>(null);
  const read = (values: FormData): void => {
    const [fromMs, toMs] = [Date.parse(timeIn(values, 'from')), Date.parse(timeIn(values, 'to'))];
    if (toMs <= fromMs) throw new Mistake('"to" must be later than "from"');
    setMistake(null);
    onRange({ fromMs, toMs });
  };
  return (
    <>
      <Form class="fields time-range" onValues={read} onMistake={setMistake}>
        <Field label="From, UTC" name="from" defaultValue={dateTimeOf(offered.fromMs)} />
        <Field label="To, UTC" name="to" defaultValue={dateTimeOf(offered.toMs)} />
        <button>Show</button>
      </Form>
      <Problem text={mistake} />
    </>
  );
}

/** The address holds the points, so that a set of plots can be kept as a bookmark. */
export function HistoryView({ item }: { item: string }): VNode {
  const points = usePoints().filter(isRecorded);
  const [first] = useSetups();
  const [wanted, setWanted] = useState<number | TimeRange>(900);
  const [chosenCount, setChosenCount] = useState(0);
  const nowMs = useNow(typeof wanted === 'number' ? refreshMsOf(wanted) : 3_600_000);
  const range: TimeRange =
    typeof wanted === 'number'
      ? { fromMs: nowMs - wanted * 1000, toMs: nowMs, upToNow: true }
      : wanted;
  const usual = first
    ? [first.receiver ? 'levelDbm' : 'azDeg', 'elDeg'].map((key) => `antennas.${first.id}.${key}`)
    : [];
  const names = item === '' ? usual : item.split(',');
  const shown = names
    .flatMap((name) => points.find((point) => point.name === name) ?? [])
    .slice(-MOST_PLOTS);
  const choose = (next: number | TimeRange): void => {
    setWanted(next);
    setChosenCount(chosenCount + 1);
  };
  const toggle = (name: string): void => {
    const others = shown.map((point) => point.name).filter((each) => each !== name);
    const next = others.length < shown.length ? others : [...others, name];
    location.replace(linkTo('history', next.join(',') || NONE));
  };
  return (
    <>
      <ViewHead title="History">
        <Segments
          label="Up to now"
          options={SPANS}
          value={typeof wanted === 'number' ? wanted : null}
          onChoose={(spanS) => spanS && choose(spanS)}
        />
      </ViewHead>
      <div class="split history">
        <Picker points={points} chosen={shown} onToggle={toggle} />
        <div class="stack">
          {shown.length === 0 && <Empty>Choose a point to plot.</Empty>}
          {shown.map((point) => (
            <Plot key={point.name} point={point} range={range} onZoom={choose} />
          ))}
          <RangeForm key={chosenCount} range={range} onRange={choose} />
        </div>
      </div>
    </>
  );
}
