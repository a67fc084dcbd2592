import type { VNode } from 'preact';
import type { AxisCheck, AxisName, FoundRotator, GnssFix, SetupOffer } from '../../api/types.js';
import { Mistake, Select } from '../parts/form.js';
import { Panel } from '../parts/panel.js';
import { type DraftProps, Entry, numberOf, rotatorChoices } from './draft.js';
import { ask, Outcome, StopButton, useTask } from './task.js';

export function RotatorStep({ offer, ...form }: DraftProps & { offer: SetupOffer }): VNode {
  const { draft, change } = form;
  const task = useTask();
  const ports = offer.ports.filter(({ isRadio }) => !isRadio);
  const choose = (rotator: string): void => {
    const { azimuth = [], elevation = [] } =
      offer.models.find(({ name }) => name === rotator) ?? {};
    const [azimuthFrom = '', azimuthTo = ''] = azimuth.map(String);
    const [elevationFrom = '', elevationTo = ''] = elevation.map(String);
    change({ rotator, azimuthFrom, azimuthTo, elevationFrom, elevationTo });
  };
  async function find(): Promise<string> {
    if (draft.port.trim() === '') throw new Mistake("choose the rotator's port");
    const baud = numberOf(draft.baud, 'the baud rate');
    const found = await ask<FoundRotator>('find', { port: draft.port, baud });
    const fitting = offer.models
      .filter(({ driver }) => driver === found.driver)
      .map(({ name }) => name);
    if (!fitting.includes(draft.rotator)) choose(found.driver);
    change({ baud: String(found.baud ?? '') });
    const others = fitting.filter((name) => name !== found.driver).join(' or ');
    return `Found ${found.description}.${others && ` If yours is a ${others}, choose that model for its travel.`}`;
  }
  return (
    <Panel title="1. Rotator">
      <p class="hint">
        Find asks one port for a position, and moves nothing. Do not choose the port of a radio:
        opening it raises RTS and DTR, which some cables take for PTT.
      </p>
      {ports.length === 0 && draft.port === '' && (
        <p>No serial adapter is plugged in. Plug it in, or type its port.</p>
      )}
      <datalist id="ports">
        {ports.map(({ path }) => (
          <option key={path} value={path} />
        ))}
      </datalist>
      {ports.length > 0 && (
        <Select
          label="Serial ports here"
          options={[
            ['', 'Choose…'],
            ...ports.map(({ path }) => [path, path.replace(/.*\//, '')] as const),
          ]}
          value={ports.some(({ path }) => path === draft.port) ? draft.port : ''}
          onChoose={(port) => change({ port })}
        />
      )}
      <div class="fields">
        <Entry
          {...form}
          long
          label="Port"
          name="port"
          placeholder="/dev/ttyUSB0 or tcp://HOST:PORT"
        />
        <Entry {...form} label="Baud" name="baud" placeholder="any" />
        <button
          type="button"
          disabled={task.state.busy}
          onClick={() => task.start('Listening. This may take 40 s…', find)}
        >
          Find
        </button>
      </div>
      <Outcome of={task} />
      <div class="fields">
        <Select
          label="Model"
          options={[['', 'Choose…'], ...offer.models.map(({ name }) => [name, name] as const)]}
          value={draft.rotator}
          onChoose={choose}
        />
        <Entry {...form} label="Beamwidth, °" name="beamwidthDeg" />
      </div>
      <div class="fields">
        <Entry {...form} label="Azimuth from, °" name="azimuthFrom" />
        <Entry {...form} label="Azimuth to, °" name="azimuthTo" />
        <Entry {...form} label="Elevation from, °" name="elevationFrom" />
        <Entry {...form} label="Elevation to, °" name="elevationTo" />
      </div>
    </Panel>
  );
}

export function AxesStep({ draft }: DraftProps): VNode {
  const task = useTask();
  const move = (axis: AxisName): void =>
    task.start(`Moving the ${axis}…`, async () => {
      const { fromDeg, reachedDeg, way } = await ask<AxisCheck>('move', {
        choices: rotatorChoices(draft),
        axis,
      });
      return `The ${axis} went from ${fromDeg}° to ${reachedDeg}°. The antenna should have turned ${way}; if it did not, mend the wiring before you go on.`;
    });
  return (
    <Panel title="2. Axes">
      <p class="hint">Each button moves one axis by 6°. Clear the antenna, and watch it.</p>
      <div class="buttons">
        {(['azimuth', 'elevation'] as const).map((axis) => (
          <button key={axis} type="button" disabled={task.state.busy} onClick={() => move(axis)}>
            Move {axis}
          </button>
        ))}
        <StopButton of={task} />
      </div>
      <Outcome of={task} />
    </Panel>
  );
}

export function SiteStep(form: DraftProps): VNode {
  const { draft, change } = form;
  const task = useTask();
  async function read(): Promise<string> {
    const port = draft.gnssPort.trim();
    if (port === '') throw new Mistake("give the receiver's port, or gpsd's address");
    const { site, baud } = await ask<GnssFix>('gnss', { port });
    change({ site, gnss: { port, baud } });
    return 'The receiver gave the site. It will also check the clock.';
  }
  return (
    <Panel title="3. Site">
      <div class="fields">
        <Entry
          {...form}
          long
          label="Latitude, longitude and metres; or a locator"
          name="site"
          placeholder="48.73, 21.25, 210 or KN08or"
        />
        <Entry {...form} label="Station name" name="id" />
      </div>
      <div class="fields">
        <Entry
          draft={draft}
          change={(part) => change({ ...part, gnss: undefined })}
          long
          label="Or from a GNSS receiver"
          name="gnssPort"
          list="ports"
          placeholder="/dev/ttyACM0 or tcp://127.0.0.1:2947"
        />
        <button
          type="button"
          disabled={task.state.busy}
          onClick={() => task.start('Listening…', read)}
        >
          Read
        </button>
      </div>
      <Outcome of={task} />
    </Panel>
  );
}
