import type { VNode } from 'preact';
import { useEffect, useErrorBoundary, useState } from 'preact/hooks';
import { Empty } from '../parts/panel.js';
import { useCell } from '../station/cell.js';
import { link, session, useStation } from '../station/store.js';
import { needsAcknowledging } from '../text/conditions.js';
import { sentence, timeOf } from '../text/format.js';
import { Header } from './header.js';
import { Login } from './login.js';
import { Navigation } from './navigation.js';
import { type Route, useRoute } from './route.js';
import { VIEWS } from './views.js';
import './shell.css';

/** A view that fails must not take Stop and Mute with it. */
function CurrentView({ view, item }: Route): VNode {
  const [error] = useErrorBoundary((cause) => console.error(cause)) as [unknown, unknown];
  const View = VIEWS.get(view);
  if (error) return <Empty>This view has failed. Open another, or reload the page.</Empty>;
  return View ? <View item={item} /> : <Empty>There is no such view.</Empty>;
}

function ConnectionNotice(): VNode | null {
  const now = useCell(link);
  if (now.is !== 'lost') return null;
  return (
    <div class="connection-lost" role="alert">
      <strong>No connection to the station.</strong>
      <span>
        {now.lastHeard && `Last heard at ${timeOf(now.lastHeard)} UTC. `}
        {now.why && `It says: ${now.why}. `}
        It may still be moving and transmitting. Reconnecting…
      </span>
    </div>
  );
}

function StorageNotice(): VNode | null {
  const why = useStation(({ station }) => station.notStored);
  if (!why) return null;
  return (
    <div class="not-stored" role="alert">
      <strong>Commands are not stored.</strong>
      <span>
        They take effect, but a restart would forget them, even an emergency stop or a lock-out.{' '}
        {sentence(why)}
      </span>
    </div>
  );
}

function useTitle(lost: boolean): void {
  const id = useStation(({ station }) => station.id);
  const unacknowledged = useStation(({ alarms }) => alarms.filter(needsAcknowledging).length);
  useEffect(() => {
    const mark = lost ? 'No connection · ' : unacknowledged > 0 ? `(${unacknowledged}) ` : '';
    document.title = `${mark}${id && `${id} · `}Boresight`;
  }, [id, unacknowledged, lost]);
}

export function App(): VNode {
  const { is } = useCell(link);
  const { via } = useCell(session);
  const route = useRoute();
  const known = useStation(({ station }) => station.id !== '');
  const [menuOpen, setMenuOpen] = useState(false);
  useTitle(is === 'lost');
  useEffect(() => {
    setMenuOpen(false);
    document.querySelector('main')?.scrollTo(0, 0);
  }, [route.view, route.item]);

  if (is === 'logged-out') return <Login ended={known} />;
  if (route.view === 'login' && via === 'anonymous') return <Login ended={false} />;
  return (
    <div class="shell" data-link={is} data-menu={menuOpen ? 'open' : 'shut'}>
      <Header menuOpen={menuOpen} onMenu={() => setMenuOpen(!menuOpen)} />
      <Navigation route={route} onLeave={() => setMenuOpen(false)} />
      <main tabIndex={0}>
        <ConnectionNotice />
        <StorageNotice />
        <div class="view">
          {known ? (
            <CurrentView key={route.view} {...route} />
          ) : (
            <Empty>Connecting to the station…</Empty>
          )}
        </div>
      </main>
    </div>
  );
}
