import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SectorView } from '../../../api/types.js';
import { directionOf, onSkyPlot, pathThrough, sectorOutline } from '../../geometry/sky.js';
import { useStation } from '../../station/store.js';
import type { AntennaProps } from '../antenna-readouts.js';
import { SquarePlot } from '../square-plot.js';
import { Backdrop } from './backdrop.js';

const HULL = 'M0-26C9-16 9-6 9 4V22H-9V4C-9-6-9-16 0-26z';

/** Where north lies, on the rim. */
function North(): VNode | null {
  const headingDeg = useStation(({ platform }) => platform?.headingDeg ?? null);
  if (headingDeg === null) return null;
  const north = { azDeg: -headingDeg, elDeg: 0 };
  return (
    <g>
      <path class="demand" d={pathThrough([onSkyPlot(north, 93), onSkyPlot(north, 100)])} />
      <text class="strong" {...onSkyPlot(north, 86)}>
        N
      </text>
    </g>
  );
}

/** The sky as the deck sees it, with the bow up. What is bolted to the deck stands still here. */
export function DeckPlot({
  setup,
  antenna,
  sectors,
}: AntennaProps & { sectors: readonly SectorView[] }): VNode {
  const deck = useMemo(
    () => (
      <g>
        <Backdrop setup={setup} frame="deck" small={false} />
        {sectors.map((sector, at) => (
          <path key={at} class="forbidden" d={sectorOutline(sector)} />
        ))}
        <path class="hull" d={HULL} />
        <North />
      </g>
    ),
    [setup, sectors],
  );
  const beam = directionOf(antenna.deckAzDeg ?? null, antenna.deckElDeg ?? null);
  const spot = beam && onSkyPlot(beam);
  return (
    <SquarePlot left={-122} top={-122} size={244} label={`Deck plot of ${setup.id}`}>
      {deck}
      {spot && <path class="bearing" d={pathThrough([{ x: 0, y: 0 }, spot])} />}
      {spot && <circle class="beam" r="2.8" cx={spot.x} cy={spot.y} />}
    </SquarePlot>
  );
}
