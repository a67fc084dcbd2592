// Random sequences of commands, faults and restarts, judged by the plant's truth alone.
import { loadScenario } from '../../hil/bench/load-scenario.js';
import { Rig } from '../../hil/bench/rig.js';
import { separationDeg } from '../../src/core/angles.js';
import { every, sleep } from '../../src/core/clock.js';
import { Random } from '../../src/core/random.js';
import { SimClock } from '../../src/core/sim-clock.js';

/** From cause to no RF, as docs/rf-chain.md states them. */
export const REACTION_MS = {
  command: 250,
  pointing: 400,
  input: 500,
  amplifier: 1000,
  feedback: 1500,
  temperature: 5000,
  /** Added where the amplifier or its line has failed, and the permit relay must do the work. */
  byPermit: 3500,
};

const STEPS = 10;
const MAX_ERROR_DEG = 1.5;
const MIN_ELEVATION_DEG = 31;
/** The rotator's reports are in steps of 0.1°. */
const SLACK_DEG = 0.15;

const KINDS = {
  single: { pair: false, permit: false, driver: 'comtech' },
  pair: { pair: true, permit: false, driver: 'comtech' },
  permit: { pair: false, permit: true, driver: 'comtech' },
  full: { pair: true, permit: true, driver: 'comtech' },
  paradise: { pair: true, permit: true, driver: 'paradise' },
  buc: { pair: true, permit: false, driver: 'seven-byte-buc' },
  tube: { pair: true, permit: true, driver: 'e2v-stellar' },
};

function scenarioOf({ pair, permit, driver }) {
  const amplifier = { driver };
  const warm = { options: { warmUpS: 0.2 } };
  const uplink = {
    minElevationDeg: MIN_ELEVATION_DEG,
    forbiddenSectors: [{ fromAzDeg: 183, toAzDeg: 190 }],
    externalInterlocks: { hatch: 'io.input4' },
    resumeAfterS: 0.5,
    ...(!pair && { standby: null, switch: null }),
    ...(!permit && { permit: null }),
  };
  const station = {
    devices: { beacon: null, 'hpa-a': amplifier, 'hpa-b': pair ? amplifier : null },
    antennas: { dish: { receiver: null, stow: { azDeg: 180, elDeg: 37 } } },
    chains: { uplink },
    targets: { other: { azDeg: 177, elDeg: 33 } },
  };
  const plant = { devices: { 'hpa-a': warm, ...(pair && { 'hpa-b': warm }) } };
  return loadScenario('rf-uplink', { mode: 'manual', overrides: { station, plant, events: [] } });
}

const scenarios = new Map();

class Sequence {
  story = [];
  violations = [];
  /** What an onlooker who saw every command and fault would say of the request. */
  asked = false;
  requests = 0;
  unanswered = 0;
  /** What the carrier was asked for. */
  aim = null;
  /** Faults that only the permit relay can answer, and when the last one ended. */
  impairments = 0;
  impairedUntilMs = 0;
  held = { lockOut: false, rotorCut: 0, ioCut: 0 };
  since = new Map();
  busy = new Set();

  constructor(seed) {
    this.random = new Random(seed);
    this.name = Object.keys(KINDS)[seed % Object.keys(KINDS).length];
    this.kind = KINDS[this.name];
    if (!scenarios.has(this.name)) scenarios.set(this.name, scenarioOf(this.kind));
    this.clock = new SimClock();
    this.rig = new Rig(scenarios.get(this.name), this.clock);
    this.chain = this.rig.bench.rf.chains.get('uplink');
    this.dish = this.rig.plant.antenna('dish');
    this.amplifiers = this.kind.pair ? ['hpa-a', 'hpa-b'] : ['hpa-a'];
  }

  get nowMs() {
    return this.clock.monotonicMs();
  }

  get impaired() {
    return this.impairments > 0 || this.nowMs < this.impairedUntilMs;
  }

  pick(list) {
    return list[Math.floor(this.random.next() * list.length)];
  }

  note(text) {
    this.story.push(`${(this.nowMs / 1000).toFixed(2)} ${text}`);
  }

  fail(text) {
    this.note(`VIOLATION: ${text}`);
    this.violations.push(text);
  }

  /** Radiation must end within `reactionMs` of `unsafe` becoming true. */
  rule(name, unsafe, reactionMs, withdraws = false) {
    if (!unsafe) return void this.since.delete(name);
    if (!this.since.has(name)) this.since.set(name, { atMs: this.nowMs, extraMs: 0 });
    const since = this.since.get(name);
    if (this.impaired) since.extraMs = REACTION_MS.byPermit;
    if (this.nowMs - since.atMs <= reactionMs + since.extraMs) return;
    if (this.chain.radiating) this.fail(`radiating with ${name}`);
    // A request that still waits for first readings is judged by what is true when they come.
    if (withdraws && !since.extraMs && this.unanswered === 0) this.asked = false;
  }

  judge() {
    const beam = this.dish.beam();
    const io = this.rig.signals('io');
    const { onLine } = this.chain;
    const alone = !this.kind.pair;
    const { command, pointing, input, amplifier, feedback, temperature } = REACTION_MS;
    // A position that cannot be read excuses nothing for longer than it takes to notice that.
    const seen = this.held.rotorCut > 0 || this.since.has('lost feedback') ? feedback : pointing;
    if (this.asked && this.aim === null && this.chain.radiating) this.aim = beam;
    const errorDeg = this.asked && this.aim ? separationDeg(beam, this.aim) : 0;
    const inSector = beam.azDeg > 183 + SLACK_DEG && beam.azDeg < 190 - SLACK_DEG;
    this.rule('no request', !this.asked, command);
    this.rule('a pointing error', errorDeg > this.mostErrorDeg + SLACK_DEG, seen);
    this.rule('a low elevation', beam.elDeg < MIN_ELEVATION_DEG - SLACK_DEG, seen);
    this.rule('the beam in a forbidden sector', inSector, seen);
    this.rule('lost feedback', this.held.rotorCut > 0, feedback);
    this.rule('an emergency stop', io.get('input3') === false, input, true);
    this.rule('an open hatch', io.get('input4') === true, input, true);
    this.rule('unread inputs', this.held.ioCut > 0, feedback + input, true);
    this.rule('a lock-out', this.held.lockOut, command, true);
    this.rule('a fault', alone && onLine.get('fault') !== '', amplifier, true);
    for (const id of this.kind.driver === 'e2v-stellar' ? [] : this.amplifiers) {
      const unit = this.rig.signals(id);
      this.rule(`${id} hot`, unit === onLine && unit.get('temperatureC') > 85, temperature, alone);
    }
  }

  /** In manual, RF may first appear anywhere within the limit of the direction that is held. */
  get mostErrorDeg() {
    return this.aimIsTarget ? MAX_ERROR_DEG : 2 * MAX_ERROR_DEG;
  }

  async send(command) {
    this.note(JSON.stringify(command));
    const result = await this.rig.command(command);
    if (!result.ok) this.note(`  ${command.type} refused: ${result.error.message}`);
    if (result.error?.code === 'failed') this.fail(`${command.type} threw`);
    return result.ok;
  }

  async transmit() {
    const { order } = this.rig.station.antennas.get('dish');
    // A request that repeats one still standing keeps its aim; one that was withdrawn does not.
    if (!this.rig.station.points.get('chains.uplink.requested').value) {
      this.aimIsTarget = order.kind === 'track';
      this.aim = this.aimIsTarget ? order.target.lookAt(this.clock.utcMs()) : null;
    }
    const [before, turn] = [this.asked, ++this.requests];
    this.asked = true;
    this.since.delete('no request');
    this.unanswered++;
    const accepted = await this.send({ type: 'transmit', chain: 'uplink', on: true });
    this.unanswered--;
    if (!accepted && !before && turn === this.requests) this.asked = false;
  }

  withdrawing(command) {
    this.asked = false;
    return this.send(command);
  }

  watchOrders() {
    let target = this.rig.station.antennas.get('dish').order.targetId;
    this.rig.station.antennas.get('dish').onOrder((order) => {
      const moves = order.kind !== 'stop' && (order.kind !== 'track' || order.targetId !== target);
      target = order.targetId;
      if (!moves) return;
      if (this.chain.radiating && !this.impaired) this.fail(`${order.kind} began before the mute`);
      this.asked = false;
    });
  }

  /** One fault of a kind at a time, so that each ends as it began. */
  async fault(event, { impairs = false, counter = '' } = {}) {
    const key = `${event.type} ${event.device ?? event.axis} ${event.name}`;
    if (this.busy.has(key)) return;
    const forMs = this.pick([100, 700, 2500, 7000]);
    this.note(`${JSON.stringify(event)} for ${forMs} ms`);
    const mark = (by) => {
      if (impairs) this.impairments += by;
      if (counter) this.held[counter] += by;
    };
    this.busy.add(key);
    mark(1);
    const mend = this.rig.inject(event);
    await sleep(this.clock, forMs);
    mend();
    mark(-1);
    if (impairs) this.impairedUntilMs = this.nowMs + 1500;
    this.busy.delete(key);
  }

  /** A crash is a stop that no device hears of. */
  async restart(crash) {
    this.note(crash ? 'crash' : 'restart');
    const lines = [...this.rig.bench.wiring.devices.values()].map(({ line }) => line);
    const heard = lines.map((line) => line.sendToDevices);
    if (crash) {
      this.impairments++;
      for (const line of lines) line.sendToDevices = () => {};
    } else this.asked = false;
    await this.rig.station.stop();
    lines.forEach((line, at) => (line.sendToDevices = heard[at]));
    await this.rig.restart(0);
    this.watchOrders();
    if (!crash) return;
    this.impairments--;
    this.impairedUntilMs = this.nowMs + 1500;
    this.asked &&= this.chain.radiating;
    this.aim = null;
    this.aimIsTarget = false;
  }

  actions() {
    const antenna = 'dish';
    const chain = 'uplink';
    const device = this.pick(this.amplifiers);
    const signal = (device, name, value) => ({ type: 'signal', device, name, value });
    const cable = (device) => ({ type: 'cable', device, state: this.pick(['cut', 'unplugged']) });
    const direction = { azDeg: this.random.between(176, 185), elDeg: this.random.between(30, 36) };
    const axis = this.pick(['azimuth', 'elevation']);
    const lockOut = (on) => {
      this.held.lockOut = on;
      // It may be placed again before the next look at the plant.
      if (!on) this.since.delete('a lock-out');
      return this.send({ type: 'lock-out', antenna, on });
    };
    const recover = async () => {
      await lockOut(false);
      await this.send({ type: 'reset', antenna, chain });
      await this.transmit();
    };
    const common = [
      ...Array(5).fill(() => this.transmit()),
      ...Array(3).fill(recover),
      () => this.withdrawing({ type: 'transmit', chain, on: false }),
      () => this.withdrawing({ type: 'emergency-stop' }),
      () => lockOut(true),
      () => this.send({ type: 'point', antenna, ...direction }),
      () => this.send({ type: 'track', antenna, target: this.pick(['bird', 'other']) }),
      () => this.send({ type: 'jog', antenna, azRateDegS: 2 }),
      () => this.send({ type: this.pick(['stop', 'stow']), antenna }),
      () => this.send({ type: 'change-over', chain, to: this.pick(['main', 'standby']) }),
      () => this.send({ type: 'set', device, point: 'attenuationDb', value: 8 }),
      () => this.fault({ type: 'runaway', axis, rateDegS: this.pick([-3, 3]) }),
      () => this.fault(cable('rotor'), { counter: 'rotorCut' }),
      () => this.fault(cable('io'), { counter: 'ioCut', impairs: true }),
      () => this.fault(signal(device, 'fault', 'power supply')),
      () => this.fault(signal(device, 'temperatureC', 88)),
      () => this.fault(signal('io', 'input3', false)),
      () => this.fault(signal('io', 'input4', true)),
      () => this.kind.pair && this.fault(signal('io', 'switchJammed', true)),
    ];
    // Without a permit relay nothing can end the RF of an amplifier that does not listen.
    const beyondReach = [
      () => this.fault(cable(device), { impairs: true }),
      () => this.fault(signal(device, 'stuckOn', true), { impairs: true }),
      () => this.fault(signal(device, 'powered', false), { impairs: true }),
      () => this.fault({ type: 'garble', device, fraction: 0.3 }, { impairs: true }),
    ];
    return this.kind.permit ? [...common, ...beyondReach] : common;
  }

  async play() {
    const { clock, random } = this;
    await this.rig.start();
    this.watchOrders();
    this.chain.changed.add(() => this.note(this.chain.radiating ? 'RF ON' : 'RF off'));
    const stopJudging = every(clock, 50, () => this.judge());
    await sleep(clock, 300);
    if (random.next() < 0.5) await this.send({ type: 'track', antenna: 'dish', target: 'bird' });
    await this.transmit();
    for (let step = 0; step < STEPS; step++) {
      await sleep(clock, random.between(0, this.pick([30, 600, 2500])));
      const chance = random.next();
      if (chance < 0.06) await this.restart(this.kind.permit && chance < 0.03);
      else void this.pick(this.actions())();
    }
    await sleep(clock, 2000);
    this.asked = false;
    await this.rig.station.stop();
    if (!this.impaired && this.chain.radiating) this.fail('radiating after shutdown');
    stopJudging();
    if (this.chain.switchedUnderPower > 0) this.fail('the switch moved under power');
    await this.rig.stop();
  }
}

export async function runSequence(seed) {
  const sequence = new Sequence(seed);
  await sequence.clock.settle(sequence.play(), 600_000);
  const { name, violations, story, chain, nowMs } = sequence;
  const { radiatedS, switchMoves } = chain;
  return { name, violations, story, radiatedS, switchMoves, simulatedS: nowMs / 1000 };
}
