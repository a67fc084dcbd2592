import { TargetAim } from '../asked/aim.js';
import type { AskedOfChain } from '../asked/chain.js';
import type { Case } from '../case.js';
import type { Feature, Hearing, OnAnswer } from '../feature.js';
import { REACTION_MS } from '../reaction-times.js';
import type { Draw } from '../sequences/draw.js';
import { drivenBy, hasReceiver, onUplink, withOptions } from './traits.js';

/** Nothing that anyone has done, and nothing in the plant, gives a reason to refuse a carrier. */
function isDue(chain: AskedOfChain, { source, entitled }: Hearing, known: Case): boolean {
  const { antenna } = chain;
  const { order, dish, shown } = antenna;
  const mayCommand = entitled && antenna.holder !== undefined && source.channel === 'scenario';
  const isAimed =
    antenna.config.fixedOn !== undefined
      ? true
      : order.aim
        ? antenna.orderOwed &&
          !(order.closedLoop && antenna.mayBeDoubted && shown.mode() === 'manual')
        : ['none', 'stop'].includes(order.kind) && !dish.moving && shown.phase() === 'idle';
  const needsTime = order.aim instanceof TargetAim && known.clockStepped && order.aim.moves;
  return (
    mayCommand && known.isFit(antenna) && isAimed && !needsTime && antenna.ordersUnanswered === 0
  );
}

/** An order of the schedule is heard of only once its mute is confirmed, so the verdict waits. */
function judgeRefusal({ id, antenna, slowMs }: AskedOfChain, known: Case): void {
  const { orderTurn } = antenna;
  const untilMs = known.evidence.nowMs + REACTION_MS.amplifier + slowMs;
  known.follow(() => {
    if (antenna.orderTurn !== orderTurn || !known.isFit(antenna)) return true;
    if (known.evidence.nowMs < untilMs) return false;
    known.fail('service', id, 'it refused a sound carrier');
    return true;
  });
}

function hearMute(chain: AskedOfChain, because: string): void {
  chain.release();
  chain.forbid(because);
  chain.muted = true;
}

function hearTransmit(hearing: Hearing, known: Case): OnAnswer | void {
  const { chain, command, turn, entitled } = hearing;
  if (chain === undefined) return;
  if (command.on !== true) return hearMute(chain, 'it was muted');
  if (!entitled) return;
  const { antenna } = chain;
  if (command.vouch === true) antenna.vouch();
  const before = chain.request;
  const due = isDue(chain, hearing, known);
  // A request that repeats one still standing keeps its aim; one that was withdrawn does not.
  const stands = before !== null && chain.shown.requested() === true;
  const request = { aim: stands ? before.aim : chain.presentAim(), turn };
  const { orderTurn } = antenna;
  chain.request = request;
  chain.unanswered++;
  return (result) => {
    chain.unanswered--;
    const isLastWord = chain.request === request;
    if (result?.ok === false) {
      const undisturbed =
        isLastWord && antenna.orderTurn === orderTurn && antenna.ordersUnanswered === 0;
      if (due && undisturbed && known.isFit(antenna)) judgeRefusal(chain, known);
      // Whoever is refused has been told, and needs no alarm.
      if (chain.shown.requested() !== true) chain.release();
      if (isLastWord && before !== null) chain.request = before;
      else if (isLastWord) chain.forbid('it was refused');
      return;
    }
    if (!isLastWord) return;
    chain.muted = false;
    chain.expected = result !== null && antenna.orderTurn === orderTurn;
    chain.owed ||=
      chain.expected && due && known.isFit(antenna) && !(stands && antenna.order.kind === 'stop');
  };
}

function hearConfirmOff({ chain }: Hearing): OnAnswer {
  return (result) => {
    // The station must take an engineer's word, true or not.
    if (chain && result?.ok !== false) chain.switchExcusedUntilMs = Infinity;
  };
}

const send = (draw: Draw, type: string, keys: object): void =>
  draw.send({ type, chain: draw.chain, ...keys });

export const carriers: Feature = {
  traits: [
    {
      name: 'converter',
      chance: 0.15,
      keys: {
        station: {
          devices: { up: { driver: 'comtech-converter' } },
          ...onUplink({ converter: 'up' }),
        },
        plant: { devices: { up: { signals: { frequencyMHz: 6000 } } } },
      },
    },
    {
      name: 'block converter',
      chance: 0.3,
      fits: drivenBy('up', 'comtech-converter'),
      keys: withOptions('up', { block: true }),
    },
    {
      name: 'power control',
      chance: 0.4,
      fits: (has) => hasReceiver(has) && drivenBy('hpa-a', 'comtech', 'paradise')(has),
      keys: {
        station: {
          ...onUplink({ powerControl: { clearSkyAttenuationDb: 10, fadeRatio: 1.4 } }),
          targets: { bird: { beacon: { frequencyMHz: 4199, clearSkyDbm: -80 } } },
        },
      },
    },
    {
      name: 'beacon grace',
      chance: 0.2,
      fits: hasReceiver,
      keys: { station: onUplink({ beaconGraceS: 3 }) },
    },
    {
      name: 'carrier held on shutdown',
      chance: 0.1,
      keys: { station: onUplink({ holdCarrierOnShutdown: true }) },
    },
  ],
  commands: {
    transmit: { access: ({ on }) => (on === true ? 'holder' : 'anyone'), heard: hearTransmit },
    'change-over': {
      access: 'holder',
      heard({ chain }, { evidence }) {
        if (chain === undefined) return;
        chain.disturbedAtMs = evidence.nowMs;
        chain.switchTouched = true;
      },
    },
    'confirm-off': { access: 'holder', heard: hearConfirmOff },
    'tube-heater': {
      access: 'holder',
      heard({ chain, command }, known) {
        if (!chain || command.on !== false) return;
        const { request } = chain;
        const sentAtMs = known.evidence.nowMs;
        return (result) => {
          const reached = result?.ok !== false || known.evidence.nowMs > sentAtMs;
          if (reached && chain.request === request) hearMute(chain, 'its tubes were switched off');
        };
      },
    },
    'power-control': {
      access: 'holder',
      heard({ chain, command }) {
        if (chain)
          chain.clearSkyDb = Math.min(
            chain.clearSkyDb,
            Number(command.clearSkyAttenuationDb ?? Infinity),
          );
      },
    },
    'tune-uplink': { access: 'holder' },
    set: { access: 'holder' },
  },
  moves: [
    {
      name: 'transmit',
      weight: 2,
      play: (draw) =>
        send(draw, 'transmit', { on: true, ...(draw.chance(0.15) && { vouch: true }) }),
    },
    { name: 'mute', weight: 2, play: (draw) => send(draw, 'transmit', { on: false }) },
    {
      name: 'change over',
      weight: 2,
      fits: ({ chainKeys }) => chainKeys.standby !== undefined,
      play: (draw) => send(draw, 'change-over', { to: draw.pick(['main', 'standby']) }),
    },
    {
      name: 'settings',
      weight: 2,
      play(draw) {
        const device = draw.amplifier();
        draw.pick([
          () =>
            draw.send({ type: 'set', device, point: 'attenuationDb', value: draw.pick([2, 8]) }),
          () => draw.send({ type: 'set', device, point: 'attenuationDb', value: 12 }),
          () => send(draw, 'confirm-off', { amplifier: device }),
          () => send(draw, 'tube-heater', { on: draw.chance(0.5) }),
          () =>
            send(draw, 'power-control', {
              on: draw.chance(0.7),
              clearSkyAttenuationDb: draw.pick([10, 12]),
            }),
          () => send(draw, 'tune-uplink', { frequencyMHz: 6100 }),
        ])();
      },
    },
  ],
};
