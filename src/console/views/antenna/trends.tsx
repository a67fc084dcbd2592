import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AntennaSetup } from '../../../api/types.js';
import { ErrorTrend, LevelTrend } from '../../parts/antenna-trends.js';
import { Segments } from '../../parts/form.js';
import { Panel } from '../../parts/panel.js';

const SPANS = [
  [120, '2 min'],
  [600, '10 min'],
  [3600, '1 h'],
] as const;

export function Trends({ setup }: { setup: AntennaSetup }): VNode {
  const [spanS, setSpanS] = useState<number>(120);
  return (
    <Panel
      title="Trends"
      class="trends"
      aside={
        <Segments label="Length of the trends" options={SPANS} value={spanS} onChoose={setSpanS} />
      }
    >
      <div class="trend-charts">
        {setup.receiver && (
          <figure>
            <figcaption>Beacon, dBm</figcaption>
            <LevelTrend setup={setup} spanS={spanS} />
          </figure>
        )}
        <figure>
          <figcaption>Pointing error, °</figcaption>
          <ErrorTrend setup={setup} spanS={spanS} />
        </figure>
      </div>
    </Panel>
  );
}
