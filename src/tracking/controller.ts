import { createActor } from 'xstate';
import type { Activity, TrackingContext, LiveStatus } from './activity.js';
import type { Spot } from './beam.js';
import { checkOrder, lackFor } from './check-order.js';
import { modeMachine, PHASE_OF, type ModeState } from './machine.js';
import { Following, point, stow } from './manual.js';
import { LevelMonitor } from './sensing/level-monitor.js';
import { TargetTrack } from './target-track.js';
import { TRACKING_MODES, type Controller, type ControllerSetup, type Order } from './types.js';

const NO_ORDER = {
  mode: 'manual',
  targetId: null,
  demand: null,
  prediction: null,
  estimate: null,
  uncertaintyDeg: null,
  probing: false,
  plan: null,
  beaconLost: null,
  levelUnusable: null,
  fellBack: null,
  targetUnknown: null,
} as const;

export function createController(setup: ControllerSetup): Controller {
  const { clock, mount, receiver } = setup;
  const status: LiveStatus = { ...NO_ORDER, phase: 'idle', levelDbm: null, locked: null };
  let activity: Activity | null = null;

  const track = (): TargetTrack | null => (activity instanceof TargetTrack ? activity : null);

  const { lockThresholdDbm } = setup.config;
  const levels =
    receiver && lockThresholdDbm !== undefined
      ? new LevelMonitor(
          lockThresholdDbm,
          receiver.receiver.capabilities.sampleMs,
          clock.monotonicMs(),
        )
      : null;
  const stopListening = receiver?.onReading((readings, atMs) => {
    const { levelDbm } = readings;
    if (levelDbm == null || !Number.isFinite(levelDbm)) return;
    levels?.add(levelDbm, atMs);
    track()?.take({ atMs, levelDbm }, readings);
  });

  const halt = (): void => void mount.stop();
  const actor = createActor(modeMachine.provide({ actions: { halt } }), { clock });
  const context: TrackingContext & { state: ModeState } = {
    ...setup,
    status,
    state: 'idle',
    levels,
    send: (event) => actor.send(event),
    abandonOrder() {
      dropOrder();
      actor.send({ type: 'STOP' });
    },
  };
  actor.subscribe(({ value }) => {
    context.state = value;
    status.phase = PHASE_OF[value];
  });
  actor.start();

  function dropOrder(): void {
    activity = null;
    Object.assign(status, NO_ORDER);
  }

  function begin(order: Order, origin: Spot | undefined): Activity | null {
    switch (order.kind) {
      case 'stop':
        actor.send({ type: 'STOP' });
        return null;
      case 'point':
        actor.send({ type: 'POINT' });
        return point(context, order.axes);
      case 'jog':
        actor.send({ type: 'JOG', durationMs: order.durationMs });
        mount.jog(order.azRateDegS, order.elRateDegS);
        return null;
      case 'stow':
        status.mode = 'stow';
        actor.send({ type: 'STOW' });
        return mount.stowAxes && stow(context, mount.stowAxes);
      case 'follow':
        status.mode = 'program';
        actor.send({ type: 'TRACK' });
        return new Following(context);
      case 'track':
        status.mode = order.mode;
        status.targetId = order.targetId;
        actor.send({ type: 'TRACK' });
        return new TargetTrack(context, order, origin);
    }
  }

  function watchFault(): void {
    const faulty = mount.status.fault !== null;
    if (faulty === (context.state === 'fault')) return;
    dropOrder();
    actor.send({ type: faulty ? 'FAULT' : 'FAULT_CLEARED' });
  }

  return {
    status,
    modes: TRACKING_MODES.filter((mode) => lackFor(mode, setup) === null),
    check: (order) => checkOrder(order, setup),
    order(order) {
      checkOrder(order, setup);
      watchFault();
      if (order.kind !== 'follow' || !(activity instanceof Following)) {
        // A change of mode must not lose a satellite that has moved far from its prediction.
        const same = order.kind === 'track' && order.target === track()?.order.target;
        const origin = same ? track()?.offset : undefined;
        dropOrder();
        activity = begin(order, origin);
        if (order.kind === 'track' && order.mode !== 'program') status.locked = false;
      }
      if (order.kind === 'follow' && activity instanceof Following) {
        activity.stream.add(order.axes, clock.monotonicMs());
      }
    },
    tick() {
      watchFault();
      status.levelDbm = receiver?.values.levelDbm ?? null;
      status.locked = levels?.hearsBeacon(clock.monotonicMs()) ?? null;
      activity?.tick();
    },
    learnt: () => track()?.learnt() ?? null,
    learntPath: () => track()?.learntPath() ?? [],
    clockStepped: () => track()?.clockStepped(),
    distrustLevel(reason) {
      if (levels !== null) levels.distrust = reason;
    },
    close() {
      stopListening?.();
      actor.stop();
    },
  };
}
