import type { VNode } from 'preact';
import { JournalList } from '../../parts/journal-list.js';
import { Empty, Panel } from '../../parts/panel.js';
import { PointValue } from '../../parts/point-table.js';
import { Fact } from '../../parts/readout.js';
import { SeverityMark, Status } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { usePoints } from '../../station/catalogue.js';
import { useJournal } from '../../station/journal.js';
import { useIds, useLive, useStation } from '../../station/store.js';
import { alarmText, deviceCondition, isShelved } from '../../text/conditions.js';
import { timeOf } from '../../text/format.js';

const ROWS = 6;

export function ActiveAlarms(): VNode {
  const alarms = useStation((state) => state.alarms).filter((alarm) => !isShelved(alarm));
  const live = useLive();
  const more = alarms.length - ROWS;
  return (
    <Panel
      title="Alarms"
      href={linkTo('alarms')}
      aside={more > 0 && <small>and {more} more</small>}
    >
      {alarms.length === 0 && <Empty>{live ? 'No alarms' : 'Not known'}</Empty>}
      <ul class="rows">
        {alarms.slice(0, ROWS).map((alarm) => (
          <li key={alarm.id}>
            <SeverityMark alarm={alarm} />
            <span class="wide">{alarmText(alarm)}</span>
            <small>{timeOf(alarm.since)}</small>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

function Device({ id }: { id: string }): VNode | null {
  const device = useStation(({ devices }) => devices[id]);
  if (!device) return null;
  return (
    <li>
      <a href={linkTo('devices', id)}>{id}</a>
      <Status {...deviceCondition(device)} />
    </li>
  );
}

export function Equipment(): VNode {
  const weather = usePoints().filter(({ name }) =>
    /^antennas\.[^.]+\.wind\.speedMS$|^station\.site\.roomTemperatureC$/.test(name),
  );
  return (
    <Panel title="Devices" href={linkTo('devices')}>
      <ul class="device-grid">
        {useIds('devices').map((id) => (
          <Device key={id} id={id} />
        ))}
      </ul>
      {weather.length > 0 && (
        <dl class="facts">
          {weather.map((point) => (
            <Fact
              key={point.name}
              label={
                point.name.startsWith('station')
                  ? point.label
                  : `Wind at ${point.name.split('.')[1]}`
              }
            >
              <PointValue point={point} />
            </Fact>
          ))}
        </dl>
      )}
    </Panel>
  );
}

export function RecentEvents(): VNode {
  const { answer } = useJournal(ROWS);
  return (
    <Panel title="Log" href={linkTo('log')}>
      {answer ? <JournalList entries={answer} brief /> : <Empty>Not known</Empty>}
    </Panel>
  );
}
