import type { AimChange } from '../../antenna/interface.js';
import { sleep, within } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { InputError, underKey } from '../../core/validate.js';
import type { EmergencyStopView } from '../../safety/interface.js';
import { isPerson } from '../../station/gate/sources.js';
import type { Source } from '../../station/types.js';
import type { Wiring } from '../../station/wiring/wiring.js';
import type { Antenna, Context } from '../context.js';
import { isLinear } from '../feed/ports.js';
import { Carrier } from './carrier/carrier.js';
import { chainAlarms } from './chain-alarms.js';
import type { ChainParts } from './chain-parts.js';
import { chainPoints } from './chain-points.js';
import type { ChainConfig } from './config.js';
import type { TransmitEquipment } from './equipment.js';
import { equipmentInterlocks } from './interlocks/equipment-interlocks.js';
import { type Interlock, Interlocks } from './interlocks/interlocks.js';
import type { Lineup } from './lineup.js';
import { withExternal } from './chain-wiring.js';
import { confirmMute } from './carrier/confirm-mute.js';
import { ChainPointing } from './interlocks/pointing.js';
import {
  holdInterlocks,
  maxErrorOf,
  pointingInterlocks,
} from './interlocks/pointing-interlocks.js';
import { relaxed } from './interlocks/relaxations.js';
import { StrayGuard } from './interlocks/stray-guard.js';
import { Uplink } from './uplink.js';
import { verdictOf } from './interlocks/verdict.js';

/** How long `transmit` waits for the read-back, so that a refusal reaches whoever asked. */
const ANSWER_LIMIT_MS = 1500;
const SHUTDOWN_LIMIT_MS = 2500;
/** For the last writes to relays and tubes to leave before the ports close. */
const FLUSH_MS = 300;

/** One transmit chain, joined to its antenna and to the station's points and alarms. */
export class Chain implements ChainParts {
  readonly antenna: Antenna;
  readonly lineup: Lineup;
  readonly interlocks: Interlocks;
  readonly carrier: Carrier;
  readonly uplink: Uplink;
  private readonly pointing: ChainPointing;
  private readonly strayGuard: StrayGuard;
  private readonly views: (() => void)[];
  /** The channel that the carrier was last asked for on. */
  private askedOn: string | null = null;
  /** The shutdown has waited for a mute in vain, and does not wait a second time. */
  private muteHasFailed = false;

  constructor(
    readonly id: string,
    readonly config: ChainConfig,
    private readonly context: Context,
    equipment: TransmitEquipment,
    emergencyStop: EmergencyStopView,
  ) {
    const { clock, journal, store } = context;
    const wiring = context.wiringAt('chains', id);
    const report = (event: string, message: string): void =>
      journal.event(id, event, `${id}: ${message}`);
    const antenna = underKey([...wiring.path, 'antenna'], () =>
      context.antennas.get(config.antenna),
    );
    const pointing = new ChainPointing(antenna, context);
    this.antenna = antenna;
    this.pointing = pointing;
    this.lineup = equipment.lineupOf(id, config);
    this.uplink = new Uplink(this, context);
    this.lineup.share.exciter = this.uplink.exciter;
    this.interlocks = this.buildInterlocks(wiring, pointing, emergencyStop);
    const { lineup, interlocks } = this;
    const contacts = [...wiring.devices, ...emergencyStop.devices];
    const sensors = [antenna.rotator, ...contacts].filter(({ amplifier }) => !amplifier);
    const blind = (): boolean =>
      lineup.blind || sensors.some(({ offlineReason }) => offlineReason !== null);
    const sense = (): void => {
      const { requested, undecided } = this.carrier;
      pointing.sense(requested || (undecided && lineup.transmitting === true), undecided);
    };
    this.carrier = new Carrier({
      id,
      clock,
      store,
      antenna,
      lineup,
      interlocks,
      exciter: this.uplink.exciter,
      preparation: this.uplink.preparation,
      sense,
      blind,
      report,
    });
    const { carrier } = this;
    lineup.share.isWanted = () =>
      carrier.requested || carrier.pending || carrier.undecided || carrier.isLost;
    this.views = [chainPoints(this, pointing, context), chainAlarms(this, context)];

    for (const device of new Set([...lineup.devices, ...contacts])) device.onReading(this.react);
    for (const { device } of lineup.units) device.onReading(() => this.show());
    const limitDeg = maxErrorOf(config, antenna.beamwidthDeg);
    this.strayGuard = new StrayGuard(id, antenna, lineup, limitDeg);
    this.followAntenna(limitDeg);
    this.advise();
  }

  tick(): void {
    const { carrier, pointing, interlocks } = this;
    carrier.evaluate();
    this.strayGuard.update(
      carrier.permitted,
      pointing,
      interlocks,
      this.context.clock.monotonicMs(),
    );
    this.uplink.tick();
    this.show();
  }

  show(): void {
    for (const view of this.views) view();
  }

  /** `takeAim` makes the antenna's aim the carrier's, once it is sure that the request is granted. */
  async transmit(source: Source, takeAim: () => void): Promise<void> {
    const { carrier, lineup, antenna } = this;
    this.refuseIfAboutToMove();
    if (antenna.fault !== null) {
      throw new BoresightError('refused', `${antenna.id} has a fault; reset it first`);
    }
    this.uplink.limits.refresh();
    await carrier.request(isPerson(source), () => {
      this.refuseIfAboutToMove();
      takeAim();
    });
    this.askedOn = source.channel;
    await carrier.waitWhile(
      () => carrier.state === 'requested.starting' && !lineup.transmitting,
      ANSWER_LIMIT_MS,
    );
    this.show();
    const { withdrawnBecause } = carrier.history;
    if (withdrawnBecause !== null) throw new BoresightError('refused', withdrawnBecause);
  }

  mute(source: Source): Promise<void> {
    // A rule that mutes someone else's carrier raises `carrier-lost`, since its owner did not ask.
    if (source.channel === 'rule' && this.askedOn !== 'rule') {
      this.carrier.withdraw(`${source.name} muted it`, false);
    }
    this.carrier.mute(isPerson(source) ? source.name : null);
    return this.confirmMute();
  }

  async reset(): Promise<void> {
    this.carrier.reset(true);
    this.uplink.reset();
    await this.lineup.reset();
    this.tick();
  }

  async stop(): Promise<void> {
    const { uplink } = this;
    if (!this.isHeld) return this.muteForShutdown();
    if (uplink.powerControl) {
      await this.awaitAtShutdown(uplink.powerControl.release(), 'may still carry a rain boost');
    }
  }

  /** For as long as the ports are open, a mute is obeyed and a unit that comes on is muted. */
  async close(): Promise<void> {
    const { carrier, lineup } = this;
    carrier.evaluate();
    const { isHeld } = this;
    if (!isHeld && !this.muteHasFailed) await this.muteForShutdown();
    carrier.close();
    const writes = lineup.covers[0] ?? lineup.permit ?? lineup.serving?.tube;
    if (writes && !isHeld) await sleep(this.context.clock, FLUSH_MS);
  }

  private get isHeld(): boolean {
    const { permitted, undecided } = this.carrier;
    return this.config.holdCarrierOnShutdown && (permitted || undecided);
  }

  private async muteForShutdown(): Promise<void> {
    const { carrier } = this;
    carrier.withdraw('the station was shut down', false);
    await this.awaitAtShutdown(this.confirmMute(), 'may still be transmitting');
    this.muteHasFailed = this.lineup.live !== undefined;
    await carrier.waitWhile(() => this.uplink.exciter.turningOff, ANSWER_LIMIT_MS);
  }

  private refuseIfAboutToMove(): void {
    const { id, aboutToMove } = this.antenna;
    if (aboutToMove) throw new BoresightError('refused', `${id} is about to move`);
  }

  /** The shutdown goes on whether this step is done, fails or takes too long. */
  private async awaitAtShutdown(step: Promise<void>, risk: string): Promise<void> {
    const { clock, log } = this.context;
    const ended = step.catch((error: unknown) => log.error({ err: error }, `${this.id} ${risk}`));
    await within(clock, SHUTDOWN_LIMIT_MS, ended);
  }

  private readonly react = (): void => {
    const { inhibits } = this.interlocks;
    this.carrier.evaluate();
    if (this.interlocks.inhibits !== inhibits) this.show();
  };

  private async confirmMute(): Promise<void> {
    try {
      await confirmMute(this.carrier, this.lineup);
    } finally {
      this.show();
    }
  }

  private followAntenna(limitDeg: number): void {
    const { antenna, carrier } = this;
    antenna.mount.onReading(this.react);
    antenna.beforeMove(async (_, change, onRefusal) => {
      if (change.byDeg <= limitDeg) return;
      if (carrier.requested || carrier.undecided)
        onRefusal((reason) => carrier.noteMutedInVain(change.cause, reason));
      this.leaveAim(change);
      await this.confirmMute();
    });
    antenna.aim.onChange((change) => change.byDeg > limitDeg && this.leaveAim(change));
    antenna.onOrder((order) => {
      if (order.kind !== 'follow') carrier.noteAim();
      carrier.evaluate();
      this.show();
    });
    antenna.carries(() => carrier.requested);
    antenna.onReset(() => carrier.reset(false));
  }

  /** A carrier belongs to one aim. */
  private leaveAim({ cause, source }: AimChange): void {
    const { antenna, carrier } = this;
    const booked = carrier.followsTarget && antenna.orderSource?.channel === 'schedule';
    const bookingEnds = booked && source?.channel === 'schedule';
    // All bookings share the schedule's channel, so that channel does not show whose carrier it is.
    const isOwners = source?.channel === this.askedOn && source.channel !== 'schedule';
    const asked = isPerson(source) || bookingEnds || isOwners;
    carrier.withdraw(bookingEnds ? 'its booking ended' : cause, asked);
    this.show();
  }

  private buildInterlocks(
    wiring: Wiring,
    pointing: ChainPointing,
    emergencyStop: EmergencyStopView,
  ): Interlocks {
    const { antenna, config } = this;
    const builtIn: Interlock[] = [
      {
        name: 'emergency-stop',
        reason: 'an emergency stop is latched',
        check: () => verdictOf(emergencyStop.holds(antenna.id)),
      },
      ...holdInterlocks(pointing),
      ...equipmentInterlocks(this.lineup, 'amplifier-offline' in config.interlocks),
      ...this.uplink.interlocks(),
      ...pointingInterlocks(pointing, config, {
        beamwidthDeg: antenna.beamwidthDeg,
        pollMs: antenna.rotator.rotator.capabilities.pollMs,
        horizon: antenna.config.horizon,
        hasReceiver: antenna.receiver !== undefined,
        hasFeedRotator:
          antenna.config.polarisation !== undefined && isLinear(config.polarisation ?? 'vertical'),
      }),
    ];
    const all = withExternal(builtIn, config, wiring);
    const own = Object.keys(config.externalInterlocks);
    return new Interlocks(
      relaxed(all, config.interlocks, own, wiring.path),
      config.resumeAfterS * 1000,
    );
  }

  private advise(): void {
    const { permit, holdCarrierOnShutdown } = this.config;
    const { id, context } = this;
    if (holdCarrierOnShutdown && this.antenna.mount.platform?.deck.moves) {
      const message =
        'nothing would keep the beam on its target on a deck that moves; remove this key';
      throw InputError.at(['chains', id, 'holdCarrierOnShutdown'], message);
    }
    if (permit === undefined) {
      context.warn(`chain ${id} has no transmit-permit relay, so RF stays on if the daemon dies`);
    } else if (holdCarrierOnShutdown) {
      context.warn(`chain ${id} holds its carrier on shutdown only until the permit relay opens`);
    }
  }
}
