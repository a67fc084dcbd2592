import type { AxisModel } from '../../plant/models.js';
import type { EmulatorDefinition } from '../emulator.js';
import { readProfile } from '../profile/file.js';
import { type RegisterCell, isWithin, Memory } from './memory.js';
import { DEVICE_FAILURE, ILLEGAL_ADDRESS, ILLEGAL_VALUE, ModbusUnit } from './unit.js';

/**
 * Signals: `driveFault` (text) stops the axes until a reset; `timedOut` shows the time-out trip.
 * Setting `latencyMs`: how long a set-point takes to reach the motors.
 */
export const servoEmulator: EmulatorDefinition = {
  driver: 'modbus-servo',
  create(context) {
    const { clock, signals } = context;
    const { az, el, pol } = context.mount();
    const memory = new Memory(readProfile(context, 'servo-drive'));
    const [azNow, elNow, fault, command, timeout, azSet, elSet, azRate, elRate] = [
      ...['azDeg', 'elDeg', 'driveFault', 'command', 'commTimeoutMs'],
      ...['azSetDeg', 'elSetDeg', 'azRateDegS', 'elRateDegS'],
    ].map((name) => memory.cell(name)) as [
      RegisterCell,
      RegisterCell,
      RegisterCell,
      RegisterCell,
      RegisterCell,
      RegisterCell,
      RegisterCell,
      RegisterCell,
      RegisterCell,
    ];
    const polNow = context.options.polarisation ? memory.cell('polDeg') : undefined;
    const polSet = memory.find('polSetDeg');
    const latencyMs = Number(context.options.latencyMs ?? 0);
    let halts = 0;
    const halt = (): void => {
      halts++;
      for (const axis of [az, el, pol]) axis.stop();
    };
    const move = (axis: AxisModel, setPoint: RegisterCell, rate: RegisterCell): void => {
      const toDeg = setPoint.get() as number;
      const rateDegS = rate.get() as number;
      if (!(latencyMs > 0)) return axis.moveTo(toDeg, rateDegS);
      const haltsBefore = halts;
      clock.setTimeout(() => halts === haltsBefore && axis.moveTo(toDeg, rateDegS), latencyMs);
    };

    let faulted = false;
    const showFault = (): void => {
      const text = String(signals.get('driveFault') ?? '');
      fault.put(text);
      faulted = text !== '';
      if (faulted) halt();
    };
    signals.declare({ driveFault: '', timedOut: false });
    const unsubscribe = signals.onChange((name) => name === 'driveFault' && showFault());
    showFault();

    let heardAtMs = 0;
    let watchdog: unknown;
    const watch = (): void => {
      const limitMs = timeout.get() as number;
      const leftMs = heardAtMs + limitMs - clock.monotonicMs();
      watchdog = undefined;
      if (limitMs === 0) return;
      if (leftMs > 1e-3) return void (watchdog = clock.setTimeout(watch, leftMs));
      halt();
      signals.set('timedOut', true);
    };

    let encodersRead = false;
    const unit = new ModbusUnit(context, {
      addressed() {
        heardAtMs = clock.monotonicMs();
        encodersRead = false;
      },
      read(table, address) {
        if (!encodersRead) {
          encodersRead = true;
          azNow.put(az.encoderDeg());
          elNow.put(el.encoderDeg());
          polNow?.put(pol.encoderDeg());
        }
        return memory.read(table, address);
      },
      write(table, address, values) {
        if (!memory.write(table, address, values)) return ILLEGAL_ADDRESS;
        if (polSet && isWithin(polSet, address, values.length)) {
          if (faulted) return DEVICE_FAILURE;
          pol.moveTo(polSet.get() as number);
        }
        if (!isWithin(command, address, values.length)) return;
        const order = command.get();
        if (order === 'stop') return halt();
        if (order === 'reset') return signals.set('driveFault', '');
        if (order !== 'move') return ILLEGAL_VALUE;
        if (faulted) return DEVICE_FAILURE;
        move(az, azSet, azRate);
        move(el, elSet, elRate);
        if (watchdog !== undefined) return;
        signals.set('timedOut', false);
        watch();
      },
    });
    return {
      receive: (bytes) => unit.receive(bytes),
      connected: () => unit.connected(),
      stop() {
        unsubscribe();
        clock.clearTimeout(watchdog);
      },
    };
  },
};
