import type { VNode } from 'preact';
import { Icon, type IconName } from '../parts/icon.js';
import { DoubtMark } from '../parts/pointing.js';
import { WorstAlarm } from '../parts/status.js';
import { isDriven, useOffers, useSetups } from '../station/catalogue.js';
import { useCell } from '../station/cell.js';
import { logOut } from '../station/link.js';
import { session, useIds, useStation } from '../station/store.js';
import { subjectOf } from '../text/conditions.js';
import { DemoControls } from './demo-controls.js';
import { hornBlocked } from './horn.js';
import { choose, dark, sound } from './preferences.js';
import { linkTo, type Route } from './route.js';

function Account(): VNode | null {
  const { user, via } = useCell(session);
  // Logging out needs the station's id, which comes with the first state.
  const known = useStation(({ station }) => station.id !== '');
  if (!user || !known) return null;
  return (
    <div class="account">
      <span>
        <b>{user.name}</b>
        <small>{user.role}</small>
      </span>
      {via === 'session' && (
        <button class="small" onClick={logOut}>
          Log out
        </button>
      )}
      {via === 'anonymous' && (
        <a class="button small" href={linkTo('login')}>
          Log in
        </a>
      )}
    </div>
  );
}

function Preferences(): VNode {
  const [isDark, sounds, blocked] = [useCell(dark), useCell(sound), useCell(hornBlocked)];
  return (
    <>
      <label class="switch">
        Alarm sound
        <input
          type="checkbox"
          role="switch"
          checked={sounds}
          onChange={() => choose({ sound: !sounds })}
        />
      </label>
      {sounds && blocked && <p class="hint">Press anywhere to let the browser play it.</p>}
      <label class="switch">
        Dark theme
        <input
          type="checkbox"
          role="switch"
          checked={isDark}
          onChange={() => choose({ dark: !isDark })}
        />
      </label>
    </>
  );
}

export function Navigation({ route, onLeave }: { route: Route; onLeave: () => void }): VNode {
  const alarms = useStation((state) => state.alarms);
  const [antennas, chains, devices] = [useSetups(), useIds('chains'), useIds('devices')];
  const units = useStation((state) =>
    Object.values(state.chains)
      .flatMap((chain) => chain.units.map(({ device }) => device))
      .join(),
  );
  const services = useStation((state) => Object.keys(state.services ?? {}).join());
  const rules = useStation((state) => Object.keys(state.rules ?? {}).join());
  const isDemo = useOffers('demo');
  const entry = (
    label: string,
    icon: IconName,
    view: string,
    subjects: (string | undefined)[] = [],
    item = '',
  ): VNode => {
    const current = route.view === view && (item === '' || item === route.item);
    return (
      <a
        key={view + item}
        href={linkTo(view, item)}
        aria-current={current ? 'page' : undefined}
        onClick={onLeave}
      >
        <Icon name={icon} />
        <span>
          {label}
          {view === 'antenna' && <DoubtMark id={item} />}
        </span>
        <WorstAlarm of={subjects} />
      </a>
    );
  };
  const everything = alarms.map(({ id }) => subjectOf(id));
  return (
    <nav class="rail" aria-label="Views">
      <div class="entries">
        {entry('Overview', 'overview', 'overview')}
        {antennas.map(({ id, rotator, receiver }) =>
          entry(id, 'antenna', 'antenna', [id, rotator, receiver], id),
        )}
        {chains.length > 0 && entry('RF chains', 'on-air', 'rf', [...chains, ...units.split(',')])}
        {entry('Devices', 'devices', 'devices', devices)}
        <hr />
        {entry('Services', 'services', 'services', services.split(','))}
        {entry('Bookings', 'bookings', 'bookings')}
        {entry('Passes', 'passes', 'passes')}
        {rules !== '' && entry('Rules', 'rules', 'rules', rules.split(','))}
        {entry('Targets', 'targets', 'targets')}
        {antennas.some(isDriven) && entry('Commissioning', 'commissioning', 'commissioning')}
        <hr />
        {entry('Alarms', 'alarms', 'alarms', everything)}
        {entry('History', 'history', 'history')}
        {entry('Log', 'log', 'log')}
        {entry('Hand-over', 'hand-over', 'hand-over')}
        {entry('Reports', 'reports', 'reports')}
      </div>
      {isDemo && <DemoControls />}
      <div class="rail-foot">
        <Preferences />
        <Account />
      </div>
    </nav>
  );
}
