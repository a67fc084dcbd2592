import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { AntennaSetup, TargetView } from '../../../api/types.js';
import { AntennaOrder, type AntennaProps, AntennaReadouts } from '../../parts/antenna-readouts.js';
import { Empty, Panel, ViewHead } from '../../parts/panel.js';
import { Key } from '../../parts/key.js';
import { PlatformPanel } from '../../parts/platform.js';
import { Pointing } from '../../parts/pointing.js';
import { Recovery } from '../../parts/recovery.js';
import { SkyPlot } from '../../parts/sky-plot/sky-plot.js';
import { Status, Why, WorstAlarm } from '../../parts/status.js';
import { isDriven, useSetups } from '../../station/catalogue.js';
import { useTargets } from '../../station/queries.js';
import { useOnPlatform, useStation } from '../../station/store.js';
import { antennaCondition } from '../../text/conditions.js';
import { words } from '../../text/format.js';
import { Axes } from './axes.js';
import { BeamView } from './beam-view.js';
import { ControlPanel } from './control.js';
import { Deck } from './deck.js';
import { Details } from './details.js';
import { Jog } from './jog.js';
import { Orders, WatchOrders } from './orders.js';
import { RadioPanel } from './radio.js';
import { Trends } from './trends.js';
import { Wear } from './wear.js';
import './antenna.css';

function Sky({
  setup,
  antenna,
  targets,
}: AntennaProps & { targets: readonly TargetView[] }): VNode {
  const { plan } = antenna;
  const isOnGround = !useOnPlatform();
  return (
    <Panel
      title="Sky"
      aside={
        plan?.strategy && (
          <small>
            Pass plan{antenna.recognised && ` for ${antenna.recognised}`}:{' '}
            {words(plan.strategy).toLowerCase()}
          </small>
        )
      }
    >
      <SkyPlot setup={setup} antenna={antenna} targets={targets} />
      <Key
        entries={{
          dots: 'Actual',
          demand: 'Demand',
          ...(plan?.from && { trace: 'Pass' }),
          ...(plan?.gaps?.length && { gap: 'Gap' }),
          reference: 'Geo arc',
          ...(isOnGround && setup.horizon.length > 0 && { mask: 'Mask' }),
          ...(isOnGround && { limits: 'Limits' }),
        }}
      />
    </Panel>
  );
}

function Antenna({ setup }: { setup: AntennaSetup }): VNode | null {
  const antenna = useStation(({ antennas }) => antennas[setup.id]);
  const targets = useTargets();
  const isOnPlatform = useOnPlatform();
  // These subscribe to the state themselves. Memoising them saves a redraw at every new position.
  const controls = useMemo(
    () => (
      <div class="antenna-controls">
        {isDriven(setup) && <Orders setup={setup} targets={targets} />}
        {setup.steering === 'external' && <WatchOrders setup={setup} targets={targets} />}
        {isDriven(setup) && <Jog setup={setup} />}
        {setup.fixedOn === undefined && <Axes setup={setup} />}
        <RadioPanel id={setup.id} />
        <ControlPanel id={setup.id} />
      </div>
    ),
    [setup, targets],
  );
  const trends = useMemo(() => <Trends setup={setup} />, [setup]);
  const details = useMemo(
    () => (
      <>
        <Details setup={setup} />
        {isDriven(setup) && <Wear id={setup.id} />}
      </>
    ),
    [setup],
  );
  if (!antenna) return null;
  const condition = antennaCondition(antenna);
  return (
    <div class="antenna-view">
      {/* In this column, so that its coming and going does not move Stop or the jog pad. */}
      <div class="stack antenna-summary">
        <Recovery id={setup.id} />
        <div class="panel">
          <ViewHead title={setup.id}>
            <Status {...condition} />
            <WorstAlarm of={[setup.id, setup.rotator, setup.receiver]} />
            <AntennaOrder setup={setup} antenna={antenna} />
          </ViewHead>
          <Why {...condition} />
          <Pointing id={setup.id} />
          <AntennaReadouts setup={setup} antenna={antenna} />
        </div>
        <PlatformPanel />
      </div>
      {controls}
      <div class="antenna-pictures">
        {isOnPlatform && <Deck setup={setup} antenna={antenna} />}
        <Sky setup={setup} antenna={antenna} targets={targets} />
        <BeamView setup={setup} antenna={antenna} />
        {trends}
        {details}
      </div>
    </div>
  );
}

export function AntennaView({ item }: { item: string }): VNode {
  const setup = useSetups().find(({ id }) => id === item);
  return setup ? <Antenna key={item} setup={setup} /> : <Empty>There is no such antenna.</Empty>;
}
