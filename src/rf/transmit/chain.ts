import { sleep, within } from '../../core/clock.js';
import { BoresightError } from '../../core/errors.js';
import { InputError, underKey } from '../../core/validate.js';
import { Carrier, START_UP_MS } from './carrier.js';
import type { ChainConfig } from './config.js';
import { equipmentInterlocks } from './equipment-interlocks.js';
import { type Interlock, Interlocks } from './interlocks.js';
import { Lineup } from './lineup.js';
import { holdInterlocks, pointingInterlocks } from './pointing-interlocks.js';
import { verdictOf } from './verdict.js';
import type { Order } from '../../tracking/types.js';
import type { Antenna, Context } from '../context.js';
import { CarrierAim } from './aim.js';
import { chainAlarms } from './chain-alarms.js';
import { chainPoints } from './chain-points.js';
import type { EmergencyStopView } from '../../safety/interface.js';
import { wireSwitch } from '../redundancy/redundant-pair.js';
import { wirePermit } from './permit.js';
import { Uplink } from './uplink.js';
import type { Wiring } from '../../station/wiring/wiring.js';

/** How long `transmit` waits for the read-back, so that a refusal reaches whoever asked. */
const ANSWER_LIMIT_MS = 1500;
const SHUTDOWN_LIMIT_MS = 2500;
/** For the last writes to relays and tubes to leave before the ports close. */
const FLUSH_MS = 300;

const MOVES: Record<Order['kind'], string> = {
  stop: 'the antenna was stopped while off its target',
  point: 'the antenna was moved by hand',
  jog: 'the antenna was moved by hand',
  stow: 'the antenna was stowed',
  follow: 'the antenna was given a new target',
  track: 'the antenna was given a new target',
};

/** One transmit chain, joined to its antenna and to the station's points and alarms. */
export class Chain {
  readonly antenna: Antenna;
  readonly lineup: Lineup;
  readonly interlocks: Interlocks;
  readonly carrier: Carrier;
  readonly uplink: Uplink;
  private readonly views: (() => void)[];
  /** Grows with each mute and move, so that a `transmit` which had to wait can tell it is void. */
  private turn = 0;
  private movesWaiting = 0;

  constructor(
    readonly id: string,
    readonly config: ChainConfig,
    private readonly context: Context,
    wiring: Wiring,
    emergencyStop: EmergencyStopView,
  ) {
    const { clock, journal } = context;
    const antenna = underKey([...wiring.path, 'antenna'], () =>
      context.antennas.get(config.antenna),
    );
    this.antenna = antenna;
    const report = (event: string, message: string): void =>
      journal.event(id, event, `${id}: ${message}`);
    const aim = new CarrierAim(antenna, context);
    const lineup = this.buildLineup(wiring, report);
    this.lineup = lineup;
    const builtIn = [
      {
        name: 'emergency-stop',
        reason: 'an emergency stop is latched',
        check: () => verdictOf(emergencyStop.holds(antenna.id)),
      },
      ...holdInterlocks(aim),
      ...equipmentInterlocks(lineup),
      ...pointingInterlocks(aim, config, {
        beamwidthDeg: antenna.beamwidthDeg,
        pollMs: antenna.rotator.rotator.capabilities.pollMs,
      }),
    ];
    const interlocks = new Interlocks(
      [...builtIn, ...externalInterlocks(config, wiring, builtIn)],
      config.resumeAfterS * 1000,
    );
    this.interlocks = interlocks;
    const sense = (): void => aim.sense(carrier.requested, carrier.undecided);
    const devices = new Set([...wiring.devices, ...emergencyStop.devices]);
    const sensors = [antenna.rotator, ...devices].filter(({ amplifier }) => !amplifier);
    const blind = (): boolean => sensors.some(({ offlineReason }) => offlineReason !== null);
    const carrier: Carrier = new Carrier({
      clock,
      lineup,
      interlocks,
      sense,
      blind,
      report,
    });
    this.carrier = carrier;
    this.uplink = new Uplink(this, context, wiring.path);
    this.views = [chainPoints(this, aim, context), chainAlarms(this, context)];

    const react = (): void => {
      const { inhibits } = interlocks;
      carrier.evaluate();
      if (interlocks.inhibits !== inhibits) this.show();
    };
    antenna.mount.onReading(react);
    for (const device of devices) device.onReading(react);
    for (const { device } of lineup.units) device.onReading(() => this.show());
    antenna.beforeMove((order) => this.muteFor(order));
    antenna.onOrder((order) => {
      // A hold names itself as the cause, and start-up judges for itself what it finds.
      const excused = antenna.heldBy !== null || !carrier.requested;
      if (aim.survives(order) || excused) carrier.evaluate();
      else carrier.withdraw(MOVES[order.kind]);
      this.show();
    });
    for (const device of [config.amplifier, config.standby, config.converter]) {
      if (device !== undefined) context.assignDevice(device, antenna.id);
    }
    this.advise();
  }

  tick(): void {
    this.carrier.evaluate();
    this.uplink.tick();
    this.show();
  }

  show(): void {
    for (const view of this.views) view();
  }

  async transmit(): Promise<void> {
    const { carrier, lineup } = this;
    if (this.movesWaiting > 0) {
      throw new BoresightError('refused', `${this.antenna.id} is about to move`);
    }
    if (!carrier.requested && this.antenna.fault !== null) {
      throw new BoresightError('refused', `${this.antenna.id} has a fault; reset it first`);
    }
    const { turn } = this;
    if (carrier.awaitsReadings()) await carrier.waitWhile(carrier.awaitsReadings, START_UP_MS);
    if (turn !== this.turn) throw new BoresightError('superseded', 'a mute or a move came first');
    carrier.request();
    await carrier.waitWhile(() => carrier.permitted && !lineup.transmitting, ANSWER_LIMIT_MS);
    this.show();
    if (carrier.withdrawnBecause !== null)
      throw new BoresightError('refused', carrier.withdrawnBecause);
  }

  async mute(reason?: string): Promise<void> {
    this.turn++;
    this.carrier.withdraw(reason);
    try {
      await this.carrier.confirmMute();
    } finally {
      this.show();
    }
  }

  async reset(): Promise<void> {
    this.carrier.forgetWithdrawal();
    await this.lineup.reset();
    this.tick();
  }

  async stop(): Promise<void> {
    const { carrier, lineup, config } = this;
    const { clock } = this.context;
    const stays = config.holdCarrierOnShutdown && carrier.permitted;
    if (!stays) await within(clock, SHUTDOWN_LIMIT_MS, this.muteForShutdown());
    carrier.close();
    if (lineup.pair ?? lineup.permit ?? lineup.serving?.tube) await sleep(clock, FLUSH_MS);
  }

  private async muteForShutdown(): Promise<void> {
    await this.mute('the station is shutting down').catch((error: unknown) =>
      this.context.log.error({ err: error }, `${this.id} may still be transmitting`),
    );
  }

  private async muteFor(order: Order): Promise<void> {
    this.movesWaiting++;
    try {
      this.carrier.evaluate();
      await this.mute(MOVES[order.kind]);
    } finally {
      this.movesWaiting--;
    }
  }

  private buildLineup(wiring: Wiring, report: (event: string, message: string) => void): Lineup {
    const { config, antenna } = this;
    const { standby, converter, permit, reflectedPower } = config;
    if (!standby !== !config.switch) {
      throw InputError.at(wiring.path, 'a 1:1 pair needs both standby and switch');
    }
    return new Lineup({
      clock: this.context.clock,
      config,
      report,
      main: wiring.device(config.amplifier, 'amplifier', 'amplifier'),
      standby: standby ? wiring.device(standby, 'amplifier', 'standby') : undefined,
      switchWiring: config.switch && wireSwitch(config.switch, wiring),
      converter: converter ? wiring.device(converter, 'converter', 'converter') : undefined,
      permit: permit && wirePermit(permit, wiring, this.context.clock),
      reflected: reflectedPower && {
        gauge: wiring.gauge(reflectedPower.input, 'reflectedPower', 'input'),
        maxDbm: reflectedPower.maxDbm,
      },
      frozenBy: () =>
        antenna.heldBy === 'emergency-stop' || antenna.heldBy === 'lock-out'
          ? `${antenna.id} is under ${antenna.heldBy}`
          : null,
    });
  }

  private advise(): void {
    const { permit, holdCarrierOnShutdown } = this.config;
    const { id, context } = this;
    if (permit === undefined) {
      context.warn(`chain ${id} has no transmit-permit relay, so RF stays on if the daemon dies`);
    } else if (holdCarrierOnShutdown) {
      context.warn(`chain ${id} holds its carrier on shutdown only until the permit relay opens`);
    }
  }
}

function externalInterlocks(
  config: ChainConfig,
  wiring: Wiring,
  builtIn: Interlock[],
): Interlock[] {
  return Object.entries(config.externalInterlocks).map(([name, ref]) => {
    if (builtIn.some((other) => other.name === name)) {
      const path = [...wiring.path, 'externalInterlocks', name];
      throw InputError.at(path, 'a built-in interlock has this name; choose another');
    }
    const contact = wiring.contact(ref, 'externalInterlocks', name);
    return { name, reason: `its input is active`, check: () => verdictOf(contact.value) };
  });
}
