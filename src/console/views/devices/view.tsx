import type { VNode } from 'preact';
import { Action, ConfirmedAction, Refusal } from '../../parts/action.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { PointTable } from '../../parts/point-table.js';
import { Status, Why } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { usePoints } from '../../station/catalogue.js';
import { usePart } from '../../station/cell.js';
import { useSender } from '../../station/sender.js';
import { valueAt } from '../../station/mirror.js';
import { catalogue, useIds, useStation } from '../../station/store.js';
import { deviceCondition } from '../../text/conditions.js';

/** The station's own entry in the list. No device id can begin with a hyphen. */
const STATION = '-station';

function Entry({ id, current }: { id: string; current: boolean }): VNode | null {
  const device = useStation(({ devices }) => devices[id]);
  if (!device) return null;
  return (
    <a href={linkTo('devices', id)} aria-current={current || undefined}>
      <span>
        <b>{id}</b>
        <small>{device.driver}</small>
      </span>
      <Status {...deviceCondition(device)} />
    </a>
  );
}

function Device({ id }: { id: string }): VNode {
  const device = useStation(({ devices }) => devices[id]);
  const points = usePoints(`devices.${id}.`).filter(
    ({ name }) => !/^\w+\.[^.]+\.(online|problem)$/.test(name),
  );
  if (!device) return <Empty>There is no such device.</Empty>;
  const condition = deviceCondition(device);
  const settings = points.filter(({ settable }) => settable);
  return (
    <Panel title={id} class="card" aside={<Status {...condition} />}>
      <Why {...condition} />
      <h3>Readings</h3>
      <PointTable points={points.filter(({ settable }) => !settable)} />
      {settings.length > 0 && <h3>Settings</h3>}
      {settings.length > 0 && <PointTable points={settings} />}
    </Panel>
  );
}

function Station(): VNode {
  const sender = useSender();
  const reloads = usePart(catalogue, ({ commands }) => commands.has('reload'));
  const doubted = useStation((state) => valueAt(state, 'station.clockTrusted') === false);
  return (
    <Panel title="Station" class="card">
      <PointTable points={usePoints('station.')} />
      <div class="buttons">
        {reloads && (
          <Action by={sender} command={{ type: 'reload' }}>
            Reload the config
          </Action>
        )}
        {doubted && (
          <ConfirmedAction
            by={sender}
            command={{ type: 'trust-clock' }}
            question="Is the time at the top of the page right?"
            yes="Trust it"
          >
            Trust the clock…
          </ConfirmedAction>
        )}
      </div>
      <Refusal of={sender} />
    </Panel>
  );
}

export function DevicesView({ item }: { item: string }): VNode {
  const ids = useIds('devices');
  const version = usePart(catalogue, (offered) => offered.version);
  const chosen = item || (ids[0] ?? STATION);
  return (
    <>
      <ViewHead title="Devices" />
      <div class="split">
        <nav class="panel chooser" aria-label="Devices">
          {ids.map((id) => (
            <Entry key={id} id={id} current={id === chosen} />
          ))}
          <a href={linkTo('devices', STATION)} aria-current={chosen === STATION || undefined}>
            <span>
              <b>Station</b>
              <small>Boresight {version}</small>
            </span>
          </a>
        </nav>
        {chosen === STATION ? <Station /> : <Device key={chosen} id={chosen} />}
      </div>
    </>
  );
}
