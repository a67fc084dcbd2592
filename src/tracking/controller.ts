import { createActor } from 'xstate';
import type { Activity, Cockpit, LiveStatus } from './activity.js';
import { checkOrder } from './check-order.js';
import { modeMachine, PHASE_OF, type ModeState } from './machine.js';
import { Following, goTo } from './manual.js';
import { TargetTrack } from './target-track.js';
import type { Controller, ControllerSetup, Order } from './types.js';

const NO_ORDER = {
  mode: 'manual',
  targetId: null,
  demand: null,
  prediction: null,
  estimate: null,
  uncertaintyDeg: null,
  locked: false,
  probing: false,
  plan: null,
  beaconLost: null,
  levelUnusable: null,
  fellBack: null,
  targetUnknown: null,
} as const;

export function createController(setup: ControllerSetup): Controller {
  const { clock, mount, receiver } = setup;
  const status: LiveStatus = { ...NO_ORDER, phase: 'idle', levelDbm: null };
  let activity: Activity | null = null;

  // The mount repeats a stop that was not delivered, and a dead link has its own alarm.
  const halt = (): void => void mount.stop().catch(() => undefined);
  const actor = createActor(modeMachine.provide({ actions: { halt } }), { clock });
  const cockpit: Cockpit & { state: ModeState } = {
    ...setup,
    status,
    state: 'idle',
    send: (event) => actor.send(event),
  };
  actor.subscribe(({ value }) => {
    cockpit.state = value;
    status.phase = PHASE_OF[value];
  });
  actor.start();

  function dropOrder(): void {
    activity = null;
    Object.assign(status, NO_ORDER);
  }

  function begin(order: Order): Activity | null {
    switch (order.kind) {
      case 'stop':
        actor.send({ type: 'STOP' });
        return null;
      case 'point':
        actor.send({ type: 'POINT' });
        return goTo(cockpit, order.axes);
      case 'jog':
        actor.send({ type: 'JOG', durationMs: order.durationMs });
        mount.jog(order.azRateDegS, order.elRateDegS);
        return null;
      case 'stow':
        status.mode = 'stow';
        actor.send({ type: 'STOW' });
        return mount.config.stow ? goTo(cockpit, mount.config.stow) : null;
      case 'follow':
        status.mode = 'program';
        actor.send({ type: 'TRACK' });
        return new Following(cockpit);
      case 'track':
        status.mode = order.mode;
        status.targetId = order.targetId;
        actor.send({ type: 'TRACK' });
        return new TargetTrack(cockpit, order);
    }
  }

  function watchFault(): void {
    const faulty = mount.status.fault !== null;
    if (faulty === (cockpit.state === 'fault')) return;
    dropOrder();
    actor.send({ type: faulty ? 'FAULT' : 'FAULT_CLEARED' });
  }

  return {
    status,
    check: (order) => checkOrder(order, setup),
    order(order) {
      checkOrder(order, setup);
      watchFault();
      if (order.kind !== 'follow' || !(activity instanceof Following)) {
        dropOrder();
        activity = begin(order);
      }
      if (order.kind === 'follow' && activity instanceof Following) {
        activity.stream.add(order.axes, clock.monotonicMs());
      }
    },
    tick() {
      watchFault();
      status.levelDbm = receiver?.values.levelDbm ?? null;
      activity?.tick();
    },
    learnt: () => null,
    clockStepped: () => activity?.clockStepped?.(),
    distrustLevel: () => undefined,
    close: () => void actor.stop(),
  };
}
