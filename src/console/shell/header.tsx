import type { VNode } from 'preact';
import { Icon } from '../parts/icon.js';
import { Status } from '../parts/status.js';
import { useLive, useNow, useRadiating, useStation } from '../station/store.js';
import { dateOf, timeOf } from '../text/format.js';
import { AlarmStrip } from './alarm-strip.js';
import { linkTo } from './route.js';
import { SafetyButtons } from './safety-buttons.js';

function Clock(): VNode {
  const nowMs = useNow();
  const live = useLive();
  return (
    <div class="clock">
      <b>{live ? timeOf(nowMs) : '––:––:––'}</b>
      <small>
        <span>{live && dateOf(nowMs)}</span> UTC
      </small>
    </div>
  );
}

function OnAir(): VNode | null {
  const chains = useRadiating();
  return chains === '' ? null : (
    <a class="on-air" href={linkTo('rf')} title={`Radiating: ${chains}`}>
      <Status tone="on-air" word="RF on" />
    </a>
  );
}

export function Header({ menuOpen, onMenu }: { menuOpen: boolean; onMenu: () => void }): VNode {
  const id = useStation(({ station }) => station.id);
  return (
    <header class="top">
      <SafetyButtons />
      <button class="skip" onClick={() => document.querySelector('main')?.focus()}>
        Skip to the view
      </button>
      <a class="brand" href={linkTo('overview')}>
        <Icon name="boresight" />
        <span>
          <b>{id || 'Boresight'}</b>
          <small>Boresight</small>
        </span>
      </a>
      <AlarmStrip />
      <OnAir />
      <Clock />
      <button class="menu" aria-expanded={menuOpen} onClick={onMenu}>
        <Icon name="menu" /> Menu
      </button>
    </header>
  );
}
