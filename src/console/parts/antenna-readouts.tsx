import type { VNode } from 'preact';
import type { AntennaSetup, AntennaState, TargetView } from '../../api/types.js';
import { isDriven } from '../station/catalogue.js';
import { useQuery } from '../station/queries.js';
import { angleDecimals, fixed, quantity, UNKNOWN, words } from '../text/format.js';
import { isDoubted } from '../text/pointing.js';
import { Readout } from './readout.js';

export interface AntennaProps {
  readonly setup: AntennaSetup;
  readonly antenna: AntennaState;
}

function beaconNote({ setup, antenna }: AntennaProps): string {
  if (!setup.receiver) return 'No receiver';
  if (antenna.locked === null) return UNKNOWN;
  // A sidelobe is above the lock threshold too, so only the basis may say "Locked".
  const heard = antenna.locked ? 'Heard' : 'Not heard';
  const lock = antenna.basis === 'beacon' ? 'Locked' : heard;
  const expected = antenna.expectedLevelDbm;
  return expected == null ? lock : `${lock}, expected ${fixed(expected, 1)}`;
}

function errorNote(errorDeg: number | null, beamwidthDeg: number): string {
  if (errorDeg === null) return `Beamwidth ${quantity(beamwidthDeg, 2, '°')}`;
  if (errorDeg > beamwidthDeg) return 'Outside the beam';
  return `${quantity((100 * errorDeg) / beamwidthDeg, 0, '%')} of the beam`;
}

export function AntennaReadouts({ setup, antenna }: AntennaProps): VNode {
  const decimals = angleDecimals(setup.beamwidthDeg);
  // The error is from where the target is thought to be, which is the very thing in doubt.
  const doubted = isDoubted(antenna);
  const errorDeg = doubted ? null : antenna.errorDeg;
  return (
    <dl class="readouts">
      <Readout label="Azimuth" value={antenna.azDeg} decimals={decimals} unit="°">
        Demand {quantity(antenna.demandAzDeg, decimals, '°')}
      </Readout>
      <Readout label="Elevation" value={antenna.elDeg} decimals={decimals} unit="°">
        Demand {quantity(antenna.demandElDeg, decimals, '°')}
      </Readout>
      <Readout label="Pointing error" value={errorDeg} decimals={decimals} unit="°">
        {doubted ? 'Not known: in doubt' : errorNote(errorDeg, setup.beamwidthDeg)}
      </Readout>
      <Readout label="Beacon" value={antenna.levelDbm} decimals={1} unit="dBm">
        {beaconNote({ setup, antenna })}
      </Readout>
    </dl>
  );
}

/** The mode, the target and who is in control. */
export function AntennaOrder({ setup, antenna }: AntennaProps): VNode {
  const watched = setup.steering === 'external';
  const targetLabel = setup.fixedOn ? 'Fixed on' : watched ? 'Should be on' : 'Target';
  const target = setup.fixedOn ?? antenna.target;
  const { answer: targets } = useQuery<TargetView[]>('targets', target === null ? null : {}, {
    on: target,
  });
  const label = targets?.find(({ id }) => id === target)?.label ?? target;
  return (
    <span class="order">
      {watched && <span>Another controller steers this antenna</span>}
      {isDriven(setup) && (
        <span>
          Mode <b>{words(antenna.mode)}</b>
        </span>
      )}
      {target !== null && (
        <span>
          {targetLabel} <b>{label}</b>
        </span>
      )}
      {antenna.holder !== null && (
        <span>
          In control <b>{antenna.holder}</b>
        </span>
      )}
    </span>
  );
}
