import { type Clock, sleep } from '../../src/core/clock.js';
import { BoresightError, hasCode } from '../../src/core/errors.js';
import { ModbusClient } from '../modbus/client.js';
import { LevelReader } from '../receiver/level-line.js';
import { ascii, type Position } from '../rotator/common.js';
import * as easycomm from '../rotator/easycomm/codec.js';
import * as gs232 from '../rotator/gs232/codec.js';
import { parseAnswer } from '../rotator/hamlib.js';
import * as rc2000 from '../rotator/rc2000/codec.js';
import * as spid from '../rotator/spid/codec.js';
import { Bus } from '../transport/bus.js';
import type { LineSettings, Transport } from '../transport/transport.js';

/** Also the time for a controller that restarts when its port is opened. */
const LISTEN_MS = 2000;
const ANSWER_MS = 500;
const MOST_HEARD_BYTES = 4096;

export interface Finding {
  /** `null` where the protocol does not tell which device it is. */
  readonly driver: string | null;
  readonly description: string;
  readonly position?: Position;
}

type Question = (bus: Bus) => Promise<Finding | undefined>;

/** Silence and nonsense both mean that it is something else. */
function ask<T>(
  bus: Bus,
  request: Buffer,
  parse: (received: Buffer) => T | undefined,
): Promise<T | undefined> {
  const timeoutMs = ANSWER_MS + 20 * bus.byteMs;
  return bus.exchange({ request, parse, timeoutMs, priority: 'urgent' }).catch(() => undefined);
}

/** To Hamlib's daemons `C`, `A` and `E` are commands, some of which write. */
const hamlib: Question = async (bus) => {
  if (
    !(await ask(
      bus,
      ascii('+_\n'),
      (bytes) => /get_info:.*RPRT.*\n/s.test(bytes.toString()) || undefined,
    ))
  ) {
    return undefined;
  }
  if (await ask(bus, ascii('\\chk_vfo\n'), (bytes) => parseAnswer(bytes, 1))) {
    return { driver: 'rigctld', description: "Hamlib's rigctld" };
  }
  const [azDeg, elDeg] = (await ask(bus, ascii('p\n'), (bytes) => parseAnswer(bytes, 2))) ?? [];
  const position = azDeg === undefined ? undefined : { azDeg, elDeg };
  return { driver: 'rotctld', description: 'a rotctld port', position };
};

const yaesu: Question = (bus) =>
  ask(bus, gs232.ASK_BOTH, (bytes) => {
    const position = gs232.parsePosition(bytes);
    const model = bytes.includes('AZ') ? 'B' : 'A';
    const driver = `gs232${model.toLowerCase()}`;
    return position && { driver, description: `a GS-232${model} controller`, position };
  });

const easyComm: Question = async (bus) => {
  const position = await ask(bus, easycomm.ASK_BOTH, easycomm.parsePosition);
  return position && { driver: 'easycomm2', description: 'an EasyComm controller', position };
};

const researchConcepts: Question = async (bus) => {
  const request = rc2000.encodeAsk(49);
  const status = await ask(bus, request, (bytes) => rc2000.parseStatus(bytes, request));
  return status && { driver: 'rc2000', description: 'an RC2000 controller at address 49' };
};

const modbus: Question = async (bus) => {
  const client = new ModbusClient(bus, { address: 1, timeoutMs: 200 });
  const answers = await client.read('holding', 0, 1, { priority: 'urgent' }).then(
    () => true,
    (error: unknown) => hasCode(error, 'rejected'),
  );
  return answers ? { driver: null, description: 'a Modbus unit at address 1' } : undefined;
};

const spidController: Question = (bus) =>
  ask(bus, spid.ASK, (bytes) => {
    const { pulses, ...position } = spid.parseStatus(bytes) ??
      spid.parseAzimuthStatus(bytes) ?? { azDeg: NaN };
    if (Number.isNaN(position.azDeg)) return undefined;
    const driver = pulses === undefined ? 'rot1prog' : pulses[0] === 10 ? 'md01' : 'rot2prog';
    return { driver, description: 'a SPID controller', position };
  });

/**
 * The order matters. To a GS-232, EasyComm's query begins like a stop and SPID's like a move, so it
 * is asked first, and twice, as the first query may only clear its input. Nothing follows SPID's,
 * so no carriage return can ever complete it. An LBRX is not looked for: its query begins with `l`,
 * which turns a GS-232 left.
 */
const QUESTIONS = [yaesu, yaesu, easyComm, modbus, spidController];

function recogniseUnasked(heard: string): Finding | undefined {
  if (heard.startsWith('RTL0')) return { driver: 'rtl-tcp', description: 'an rtl_tcp server' };
  if (/\$G[A-Z]{4},/.test(heard)) return { driver: null, description: 'a GNSS receiver (NMEA)' };
  const reader = new LevelReader();
  const lines = heard.split(/[\r\n]+/).slice(0, -1);
  const levels = lines.map((line) => reader.read(line)).filter((level) => level != null);
  if (levels.length < 2) return undefined;
  return { driver: 'level-line', description: `a receiver that reads ${levels.at(-1)} dBm` };
}

export interface ProbeResult {
  readonly finding: Finding | undefined;
  /** Whether anything at all came back, which hints at a wrong baud rate. */
  readonly heardBytes: number;
}

/** Listens, then asks each protocol's read-only query, at one line setting. */
export async function probe(
  transport: Transport,
  line: LineSettings | 'network',
  clock: Clock,
): Promise<ProbeResult> {
  const questions =
    line === 'network'
      ? [hamlib, ...QUESTIONS.toSpliced(-1, 0, researchConcepts)]
      : line.dataBits === 7
        ? [researchConcepts]
        : QUESTIONS;
  const bus = new Bus(transport, clock);
  let heard = '';
  bus.onData((bytes) => (heard += bytes.toString('latin1', 0, MOST_HEARD_BYTES - heard.length)));
  try {
    await new Promise<void>((resolve) => {
      bus.onState(resolve);
      bus.start();
    });
    if (bus.problem !== null) throw new BoresightError('offline', `${bus.name}: ${bus.problem}`);
    await sleep(clock, LISTEN_MS);
    let finding = recogniseUnasked(heard);
    for (const question of questions) finding ??= await question(bus);
    return { finding, heardBytes: heard.length };
  } finally {
    await bus.stop();
  }
}
