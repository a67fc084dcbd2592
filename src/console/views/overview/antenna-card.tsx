import type { VNode } from 'preact';
import type { AntennaSetup } from '../../../api/types.js';
import { AntennaOrder, AntennaReadouts } from '../../parts/antenna-readouts.js';
import { ErrorTrend, LevelTrend } from '../../parts/antenna-trends.js';
import { Panel } from '../../parts/panel.js';
import { Pointing } from '../../parts/pointing.js';
import { SkyPlot } from '../../parts/sky-plot/sky-plot.js';
import { Status, Why, WorstAlarm } from '../../parts/status.js';
import { linkTo } from '../../shell/route.js';
import { useStation } from '../../station/store.js';
import { antennaCondition } from '../../text/conditions.js';

const TREND_S = 600;

export function AntennaCard({ setup }: { setup: AntennaSetup }): VNode | null {
  const antenna = useStation(({ antennas }) => antennas[setup.id]);
  if (!antenna) return null;
  const condition = antennaCondition(antenna);
  const Trend = setup.receiver ? LevelTrend : ErrorTrend;
  return (
    <Panel
      title={setup.id}
      href={linkTo('antenna', setup.id)}
      class="card antenna-card"
      aside={
        <>
          <Status {...condition} />
          <WorstAlarm of={[setup.id, setup.rotator, setup.receiver]} />
          <AntennaOrder setup={setup} antenna={antenna} />
        </>
      }
    >
      <Why {...condition} />
      <Pointing id={setup.id} />
      <div class="antenna-card-body">
        <SkyPlot setup={setup} antenna={antenna} small />
        <AntennaReadouts setup={setup} antenna={antenna} />
        <figure>
          <figcaption>{setup.receiver ? 'Beacon, dBm' : 'Pointing error, °'}</figcaption>
          <Trend setup={setup} spanS={TREND_S} />
        </figure>
      </div>
    </Panel>
  );
}
