import type { PointSpec } from '../../core/values.js';
import { describeInterlock } from './interlocks.js';
import type { Pointing } from './pointing-interlocks.js';
import type { Context } from '../context.js';
import type { Chain } from './chain.js';

const POINTS = {
  antenna: { label: 'Antenna', type: 'text' },
  units: { label: 'Units, from input to antenna', type: 'json' },
  requested: { label: 'Carrier requested', type: 'boolean' },
  transmitting: { label: 'Transmitting', type: 'boolean' },
  inhibits: { label: 'Active inhibits', type: 'json' },
  reason: { label: 'Why it does not radiate', type: 'text' },
  amplifier: { label: 'Amplifier on line', type: 'text' },
  pointingErrorDeg: { label: 'Error from what the carrier is for', type: 'number', unit: '°' },
} satisfies Record<string, PointSpec>;

const STATES = ['clear', 'tripped', 'unknown', 'clearing', 'not-fitted'];

function reasonOf({ carrier, interlocks, lineup }: Chain): string | null {
  if (carrier.permitted) return lineup.transmitting ? null : 'the amplifier is being turned on';
  if (interlocks.inhibits.length > 0) {
    return `inhibited by ${interlocks.active.map(describeInterlock).join(', ')}`;
  }
  if (carrier.withdrawnBecause !== null) return `withdrawn: ${carrier.withdrawnBecause}`;
  return 'no carrier is requested';
}

/** Defines a chain's points, and returns the function that brings them up to date. */
export function chainPoints(chain: Chain, aim: Pointing, { points }: Context): () => void {
  const { config, carrier, interlocks, lineup } = chain;
  const prefix = `chains.${chain.id}`;
  const shown = points.defineAll(prefix, POINTS);
  const states = interlocks.all.map((status) => {
    const { name } = status.interlock;
    const spec: PointSpec = { label: name, type: 'text', choices: STATES };
    return { status, point: points.define(`${prefix}.interlocks.${name}`, spec) };
  });
  const permit =
    lineup.permit &&
    points.define(`${prefix}.permit`, { label: 'Permit relay closed', type: 'boolean' });
  const units = Object.entries({
    converter: config.converter,
    main: config.amplifier,
    standby: config.standby,
  });
  shown.antenna.set(config.antenna);
  shown.units.set(units.filter(([, device]) => device).map(([role, device]) => ({ role, device })));
  let withdrawnBecause: string | null = null;
  const show = (): void => {
    const { transmitting } = lineup;
    let changed =
      carrier.requested !== shown.requested.value ||
      transmitting !== shown.transmitting.value ||
      carrier.withdrawnBecause !== withdrawnBecause;
    withdrawnBecause = carrier.withdrawnBecause;
    for (const { status, point } of states) {
      changed ||= status.state !== point.value;
      point.set(status.state);
    }
    shown.requested.set(carrier.requested);
    shown.transmitting.set(transmitting);
    shown.inhibits.set(interlocks.inhibits);
    if (changed) shown.reason.set(reasonOf(chain), 'good');
    shown.amplifier.set(lineup.serving?.id);
    shown.pointingErrorDeg.set(aim.errorDeg);
    permit?.set(lineup.permit?.relay.value);
  };
  show();
  return show;
}
