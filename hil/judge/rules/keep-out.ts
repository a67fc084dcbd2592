import { cosDeg, type Direction, wrap180, wrap360 } from '../../../src/core/angles.js';
import type { AskedOfChain } from '../asked/chain.js';

const upright = ({ azDeg, elDeg }: Direction): Direction =>
  elDeg > 90 ? { azDeg: azDeg + 180, elDeg: 180 - elDeg } : { azDeg, elDeg };

/** The height of a skyline at a bearing, between the points on each side of it. */
function skylineDeg(mask: readonly Direction[], azDeg: number): number {
  let [leftDeg, rightDeg, leftElDeg, rightElDeg] = [Infinity, Infinity, -90, -90];
  for (const point of mask) {
    const behindDeg = wrap360(azDeg - point.azDeg);
    if (behindDeg < leftDeg) [leftDeg, leftElDeg] = [behindDeg, point.elDeg];
    if (360 - behindDeg < rightDeg) [rightDeg, rightElDeg] = [360 - behindDeg, point.elDeg];
  }
  return leftElDeg + ((rightElDeg - leftElDeg) * leftDeg) / (leftDeg + rightDeg);
}

/**
 * Where a chain's RF may not go: low in the sky, or into what belongs to the deck.
 * Each test is of a beam that reaches `reachDeg` from its axis.
 */
export function keepOut({ config, antenna }: AskedOfChain): {
  readonly low: (reachDeg: number) => boolean;
  readonly inSector: (reachDeg: number) => boolean;
  readonly masked: (reachDeg: number) => boolean;
} {
  const beam = (): Direction => upright(antenna.dish.sensedOnDeck());
  const { horizon } = antenna.config;
  return {
    low: (reachDeg) => upright(antenna.dish.sensed).elDeg - reachDeg < config.minElevationDeg,
    inSector(reachDeg) {
      const { azDeg, elDeg } = beam();
      const sideDeg = reachDeg / Math.max(cosDeg(elDeg), 0.01);
      return config.forbiddenSectors.some(({ fromAzDeg, toAzDeg, belowElDeg }) => {
        const widthDeg = toAzDeg - fromAzDeg === 360 ? 360 : wrap360(toAzDeg - fromAzDeg);
        const intoDeg = wrap360(azDeg - fromAzDeg);
        if (elDeg <= belowElDeg && intoDeg <= widthDeg + sideDeg) return true;
        if (elDeg <= belowElDeg && intoDeg >= 360 - sideDeg) return true;
        return intoDeg <= widthDeg && elDeg - reachDeg <= belowElDeg;
      });
    },
    masked(reachDeg) {
      if (horizon.length === 0) return false;
      const { azDeg, elDeg } = beam();
      const sideDeg = reachDeg / Math.max(cosDeg(elDeg), 0.01);
      const meets = (share: number, heightDeg: number): boolean =>
        Math.abs(share) <= 1 && elDeg - reachDeg * Math.sqrt(1 - share ** 2) < heightDeg;
      return (
        [-1, -0.7, 0, 0.7, 1].some((share) =>
          meets(share, skylineDeg(horizon, azDeg + share * sideDeg)),
        ) || horizon.some((corner) => meets(wrap180(corner.azDeg - azDeg) / sideDeg, corner.elDeg))
      );
    },
  };
}
