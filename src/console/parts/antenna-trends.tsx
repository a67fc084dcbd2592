import type { VNode } from 'preact';
import type { AntennaSetup } from '../../api/types.js';
import { useStation } from '../station/store.js';
import { angleDecimals } from '../text/format.js';
import { LiveTrend } from './live-trend.js';

interface Props {
  readonly setup: AntennaSetup;
  readonly spanS: number;
}

export function LevelTrend({ setup: { id }, spanS }: Props): VNode {
  const expectedDbm = useStation(({ antennas }) => antennas[id]?.expectedLevelDbm?.toFixed(1));
  return (
    <LiveTrend
      point={`antennas.${id}.levelDbm`}
      label={`Trend of the beacon level of ${id}`}
      unit="dBm"
      decimals={1}
      leastSpan={4}
      reference={expectedDbm === undefined ? null : Number(expectedDbm)}
      spanS={spanS}
    />
  );
}

export function ErrorTrend({ setup: { id, beamwidthDeg }, spanS }: Props): VNode {
  return (
    <LiveTrend
      point={`antennas.${id}.errorDeg`}
      label={`Trend of the pointing error of ${id}`}
      unit="°"
      decimals={angleDecimals(beamwidthDeg)}
      fromZero
      leastSpan={beamwidthDeg / 5}
      spanS={spanS}
    />
  );
}
