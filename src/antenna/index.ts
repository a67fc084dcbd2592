import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isoTime } from '../core/clock.js';
import { BoresightError } from '../core/errors.js';
import { InputError } from '../core/validate.js';
import { directoryOf } from '../station/directory.js';
import type { Directory } from '../station/types.js';
import type { Context } from './context.js';
import { antennaAlarms } from './alarms.js';
import { StationAntenna } from './antenna.js';
import { axesView } from './axes-view.js';
import { buildAntenna } from './build.js';
import {
  type Chains,
  registerControlCommands,
  registerMotionCommands,
  registerResetCommand,
} from './commands.js';
import { antennaTelemetry } from './telemetry.js';

/** All the antennas of a station, with their commands, points and alarms. */
export class Antennas {
  readonly directory: Directory<StationAntenna>;
  /** Filled in by the RF feature, which is built later. */
  readonly chains: Chains = {
    reset(id) {
      throw new BoresightError('not-found', `there is no chain "${id}"`);
    },
  };
  private readonly all: StationAntenna[];
  private readonly views: (() => void)[];

  constructor(
    private readonly context: Context,
    pointingLimitOf: (antennaId: string) => number | undefined,
  ) {
    const { config, gate } = context;
    this.all = Object.entries(config.antennas).map(
      ([id, antenna]) =>
        new StationAntenna(buildAntenna(id, antenna, context, pointingLimitOf(id)), context),
    );
    this.directory = directoryOf('antenna', new Map(this.all.map((a) => [a.id, a])));
    this.views = this.all.flatMap((antenna) => {
      const showPoints = antennaTelemetry(antenna, context);
      // Whoever reads the state right after a command sees its effect.
      antenna.onOrder(showPoints);
      showPoints();
      return [showPoints, antennaAlarms(antenna, context)];
    });
    context.targets.protect((targetId) => {
      const fixed = this.all.find((antenna) => antenna.config.fixedOn === targetId);
      if (fixed) return `${fixed.id} is fixed on ${targetId}`;
      const user = this.all.find(
        ({ order }) => order.kind === 'track' && order.targetId === targetId,
      );
      if (user) return `${user.id} is tracking ${targetId}; stop it first`;
      // A dish that was stopped on a target still has its carrier judged by where that is.
      const sender = this.all.find((a) => a.hasCarrier() && a.aim.target?.name === targetId);
      return sender ? `${sender.id} has a carrier on ${targetId}; mute it first` : null;
    });
    registerMotionCommands(context, this.directory);
    registerControlCommands(gate, this.directory);
    registerResetCommand(gate, this.directory, this.chains);
    context.onClockStep(() => this.all.forEach(({ controller }) => controller.clockStepped()));
    context.addQuery({
      name: 'antennas',
      summary: 'What each antenna is: beamwidth, travel, devices and the rest of its config',
      fields: {},
      run: () =>
        this.all.map(({ id, config, beamwidthDeg, mount, controller: { modes } }) => {
          return { ...config, id, beamwidthDeg, modes, ...axesView(mount.geometry, beamwidthDeg) };
        }),
    });
    context.addQuery({
      name: 'learnt-path',
      summary: "The coming day of an antenna's target, by the orbit learnt so far; else empty",
      fields: { antenna: z.string().max(64) },
      run: ({ antenna }) =>
        this.directory
          .get(antenna)
          .controller.learntPath()
          .map(({ utcMs, azDeg, elDeg, uncertaintyDeg }) => ({
            time: isoTime(utcMs),
            azDeg,
            elDeg,
            uncertaintyDeg,
          })),
    });
  }

  start(): void {
    for (const antenna of this.all) antenna.start();
  }

  tick(): void {
    for (const antenna of this.all) antenna.tick();
    this.show();
  }

  show(): void {
    for (const view of this.views) view();
  }

  reconfigure(next: Context['config']): () => void {
    for (const { id, order, config } of this.all) {
      const { fixedOn } = config;
      if (
        fixedOn &&
        !isDeepStrictEqual(next.targets[fixedOn], this.context.config.targets[fixedOn])
      ) {
        throw InputError.at(['targets', fixedOn], `${id} is fixed on it, so this needs a restart`);
      }
      if (order.kind !== 'track' || !(order.targetId in this.context.config.targets)) continue;
      if (order.targetId in next.targets) continue;
      throw InputError.at(['targets'], `${id} is tracking ${order.targetId}; stop it first`);
    }
    return () => this.all.forEach((antenna) => antenna.orders.resumption.review());
  }

  async stop(): Promise<void> {
    await Promise.all(this.all.map((antenna) => antenna.shutDown()));
  }
}
