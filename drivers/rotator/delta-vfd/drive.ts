import { BoresightError } from '../../../src/core/errors.js';
import type { ModbusClient } from '../../modbus/client.js';
import { MOTION } from '../common.js';

const REGISTERS = { command: 0x2000, frequency: 0x2001, control: 0x2002, status: 0x2100 };
const COMMANDS = { stop: 0x01, forward: 0x12, reverse: 0x22 };
const RESET_FAULT = 0x02;
/** Pr.09-02, what to do when the bus falls silent, and Pr.09-03, after how many tenths of a second. */
const LOST_LINK = { action: 0x0902, time: 0x0903 };
const RAMP_TO_STOP = 1;
const COAST_TO_STOP = 2;
const FROM_THE_BUS = 0x0500;
const RUNNING = 0x03;

/** One inverter. It sends only what changes, and forgets what it sent whenever that is in doubt. */
export class Drive {
  private sentCommand: number | undefined;
  private sentCentiHz: number | undefined;
  private stops = 0;

  constructor(private readonly client: ModbusClient) {}

  /** As shipped a drive runs on for ever once its master is gone. */
  async armTimeout(timeoutS: number): Promise<void> {
    const tenths = Math.round(10 * timeoutS);
    await this.ensure(LOST_LINK.action, [RAMP_TO_STOP, COAST_TO_STOP]);
    await this.ensure(LOST_LINK.time, [tenths]);
  }

  /** Its fault in words, or `''`. */
  async readFault(): Promise<string> {
    const data = await this.client.read('holding', REGISTERS.status, 2, { priority: 'poll' });
    const code = data.readUInt8(1);
    const status = data.readUInt16BE(2);
    const toldToRun = this.sentCommand !== COMMANDS.stop;
    if (toldToRun !== ((status & RUNNING) === RUNNING)) this.sentCommand = undefined;
    if (code !== 0) return `drive fault ${code}`;
    return (status & FROM_THE_BUS) === FROM_THE_BUS ? '' : 'the drive is not under bus control';
  }

  /** Negative is reverse, and 0 stops. */
  async run(frequencyHz: number): Promise<void> {
    const { stops } = this;
    const centiHz = Math.round(100 * Math.abs(frequencyHz));
    const command = COMMANDS[centiHz === 0 ? 'stop' : frequencyHz > 0 ? 'forward' : 'reverse'];
    if (centiHz !== 0 && (centiHz !== this.sentCentiHz || command !== this.sentCommand)) {
      this.sentCentiHz = undefined;
      await this.client.writeRegister(REGISTERS.frequency, centiHz, { replaces: MOTION });
      this.sentCentiHz = centiHz;
    }
    if (command === this.sentCommand || stops !== this.stops) return;
    this.sentCommand = undefined;
    await this.client.writeRegister(REGISTERS.command, command, { replaces: MOTION });
    if (stops === this.stops) this.sentCommand = command;
  }

  async stop(): Promise<void> {
    this.stops++;
    this.sentCommand = undefined;
    const urgently = { priority: 'urgent', replaces: MOTION } as const;
    await this.client.writeRegister(REGISTERS.command, COMMANDS.stop, urgently);
    this.sentCommand = COMMANDS.stop;
  }

  resetFault(): Promise<void> {
    return this.client.writeRegister(REGISTERS.control, RESET_FAULT);
  }

  /** Parameters live in EEPROM, so one that is right is not written again. */
  private async ensure(register: number, accepted: readonly [number, ...number[]]): Promise<void> {
    const isRight = async (): Promise<boolean> =>
      accepted.includes((await this.client.read('holding', register, 1)).readUInt16BE());
    if (await isRight()) return;
    await this.client.writeRegister(register, accepted[0]);
    if (await isRight()) return;
    throw new BoresightError('rejected', 'the drive will not arm its time-out (Pr.09-02, 09-03)');
  }
}
