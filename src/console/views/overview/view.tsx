import type { VNode } from 'preact';
import { ViewHead } from '../../parts/panel.js';
import { PlatformPanel } from '../../parts/platform.js';
import { Recovery } from '../../parts/recovery.js';
import { useSetups } from '../../station/catalogue.js';
import { useIds } from '../../station/store.js';
import { AntennaCard } from './antenna-card.js';
import { ChainCard } from './chain-card.js';
import { ActiveAlarms, Equipment, RecentEvents } from './lists.js';
import { NextPasses, RunningServices } from './schedule.js';
import './overview.css';

export function OverviewView(): VNode {
  const setups = useSetups();
  const chains = useIds('chains');
  return (
    <div class="overview">
      <ViewHead title="Overview" />
      {setups.map(({ id }) => (
        <Recovery key={id} id={id} />
      ))}
      <PlatformPanel />
      <div class="antenna-cards">
        {setups.map((setup) => (
          <AntennaCard key={setup.id} setup={setup} />
        ))}
      </div>
      {chains.map((id) => (
        <ChainCard key={id} id={id} />
      ))}
      <div class="lists">
        <ActiveAlarms />
        <Equipment />
        <RunningServices />
        <NextPasses />
        <RecentEvents />
      </div>
    </div>
  );
}
