import type { PointSpec } from '../../core/values.js';
import {
  flagPoint,
  jsonPoint,
  numberPoint,
  textPoint,
  type ValuesOf,
} from '../../core/point-specs.js';
import { NO_OUTPUT } from './amplifier/amplifier-unit.js';
import type { CarrierState, LostCarrier } from './carrier/carrier-machine.js';
import { describeInterlock } from './interlocks/interlocks.js';
import type { Pointing } from './interlocks/pointing-interlocks.js';
import type { Context } from '../context.js';
import { switchPoints } from '../redundancy/slot-view.js';
import type { ChainParts } from './chain-parts.js';

export type ChainUnit = { readonly role: string; readonly device: string };

const POINTS = {
  antenna: textPoint('Antenna'),
  units: jsonPoint<readonly ChainUnit[]>('Units, from input to antenna'),
  state: textPoint<CarrierState | 'pending'>('State of the carrier'),
  requested: flagPoint('Carrier requested'),
  transmitting: flagPoint('Transmitting'),
  inhibits: jsonPoint<readonly string[]>('Active inhibits'),
  reason: textPoint('Why it does not radiate'),
  lostCarrier: jsonPoint<LostCarrier>('Carrier that was lost'),
  amplifier: textPoint('Amplifier on line'),
  failover: textPoint('Failed unit'),
  pointingErrorDeg: numberPoint('Error from what the carrier is for', '°'),
};

export type ChainPoints = ValuesOf<typeof POINTS>;

const STATES = ['clear', 'tripped', 'unknown', 'clearing', 'waived', 'not-fitted'];

function reasonOf({ carrier, interlocks, lineup }: ChainParts): string | null {
  const { withdrawnBecause } = carrier.history;
  if (carrier.permitted) {
    const { serving, transmitting } = lineup;
    if (transmitting) return serving?.outputGone ? `${serving.id} ${NO_OUTPUT}` : null;
    return serving?.keyer.droppedOut ?? 'the amplifier is being turned on';
  }
  if (interlocks.inhibits.length > 0) {
    return `inhibited by ${interlocks.active.map(describeInterlock).join(', ')}`;
  }
  if (withdrawnBecause === null) return 'no carrier is requested';
  return `nothing inhibits it now, but it was withdrawn: ${withdrawnBecause}`;
}

/** Defines a chain's points, and returns the function that brings them up to date. */
export function chainPoints(chain: ChainParts, aim: Pointing, context: Context): () => void {
  const { points } = context;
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
    modem: config.modem,
    converter: config.converter,
    main: config.amplifier,
    standby: lineup.amplifier.cover?.group.spare.id,
  });
  const slot = lineup.amplifier.cover?.slot;
  const showSwitch = slot && switchPoints(slot, prefix, context);
  shown.antenna.set(config.antenna);
  shown.units.set(units.filter(([, device]) => device).map(([role, device]) => ({ role, device })));
  let { history } = carrier;
  let outputGone: boolean | undefined;
  const show = (): void => {
    const { transmitting } = lineup;
    const state = carrier.pending && !carrier.requested ? 'pending' : carrier.state;
    let changed =
      state !== shown.state.value ||
      transmitting !== shown.transmitting.value ||
      carrier.history !== history ||
      lineup.serving?.outputGone !== outputGone;
    outputGone = lineup.serving?.outputGone;
    history = carrier.history;
    for (const { status, point } of states) {
      changed ||= status.state !== point.value;
      point.set(status.state);
    }
    shown.state.set(state);
    shown.lostCarrier.set(history.lost, 'good');
    shown.failover.set(lineup.failover, 'good');
    shown.requested.set(carrier.requested);
    shown.transmitting.set(transmitting);
    shown.inhibits.set(interlocks.inhibits);
    if (changed) shown.reason.set(reasonOf(chain), 'good');
    shown.amplifier.set(lineup.serving?.id);
    shown.pointingErrorDeg.set(aim.errorDeg);
    showSwitch?.();
    permit?.set(lineup.permit?.relay.value);
  };
  show();
  return show;
}
