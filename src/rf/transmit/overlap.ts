import type { Polarisation } from '../../equipment/polarisation.js';
import type { Context } from '../context.js';
import type { Chain } from './chain.js';

/** Frequencies are set to the hertz. */
const HALF_A_HERTZ_MHZ = 5e-7;

const ORTHOGONAL: Readonly<Record<Polarisation, Polarisation>> = {
  horizontal: 'vertical',
  vertical: 'horizontal',
  left: 'right',
  right: 'left',
};

type PolarisationOf = (chain: Chain) => Polarisation | null;

const isWanted = ({ carrier }: Chain): boolean => carrier.requested;

/** Carriers that only touch are clear of each other. Two of unknown width clash on one frequency. */
function shareSpectrum(a: Chain, b: Chain): boolean {
  const [first, second] = [a.uplink.tuning, b.uplink.tuning];
  if (first.skyMHz === null || second.skyMHz === null) return false;
  const neededMHz = (first.widthMHz + second.widthMHz) / 2;
  const apartMHz = Math.abs(first.skyMHz - second.skyMHz);
  return apartMHz < Math.max(neededMHz - HALF_A_HERTZ_MHZ, HALF_A_HERTZ_MHZ);
}

function inWords({ id, uplink: { tuning } }: Chain): string {
  const widthMHz = Number(tuning.widthMHz.toFixed(3));
  return `${id} (${tuning.skyMHz} MHz${widthMHz > 0 ? `, ${widthMHz} MHz wide` : ''})`;
}

function overlapOf(chain: Chain, others: Chain[], polarisationOf: PolarisationOf): string | null {
  const own = polarisationOf(chain);
  const isCrossed = (other: Chain): boolean =>
    own !== null && polarisationOf(other) === ORTHOGONAL[own];
  const other = others.find(
    (each) => isWanted(each) && !isCrossed(each) && shareSpectrum(chain, each),
  );
  if (other === undefined) return null;
  const isKnown = own !== null && polarisationOf(other) !== null;
  const doubt = isKnown ? '' : ', unless their polarisations differ';
  return `The carrier of ${inWords(chain)} overlaps that of ${inWords(other)}${doubt}`;
}

/**
 * Defines an alarm for each chain that shares its antenna, and gives the ways to update them. An
 * overlap is not refused, since spread and time-shared carriers overlap on purpose.
 */
export function overlapAlarms(
  chains: readonly Chain[],
  polarisationOf: PolarisationOf,
  { alarms }: Context,
): (() => void)[] {
  return chains.flatMap((chain) => {
    const others = chains.filter((other) => other !== chain && other.antenna === chain.antenna);
    if (others.length === 0) return [];
    const alarm = alarms.define({
      id: `${chain.id}.carrier-overlap`,
      severity: 'major',
      action:
        'Mute one of them, and give it another frequency. ' +
        'If they leave on opposite polarisations, give each chain its polarisation key.',
    });
    return () => {
      // A spare is on any frequency until it has been given the settings.
      if (chain.lineup.changing || others.some(({ lineup }) => lineup.changing)) return;
      alarm.set(isWanted(chain) ? overlapOf(chain, others, polarisationOf) : null);
    };
  });
}
