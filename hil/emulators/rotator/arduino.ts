import type { Emulator, EmulatorContext } from '../emulator.js';

/**
 * With the setting `resetsOnOpen`, opening the port restarts the controller, as it does an Arduino.
 * It is then deaf for `bootS`. SatNOGS firmware first drives both axes to their end stops.
 */
export function onArduino(context: EmulatorContext, firmware: Emulator): Emulator {
  const { clock, options, signals, mount } = context;
  if (options.resetsOnOpen !== true) return firmware;
  const homes = options.dialect === 'satnogs';
  const bootMs = 1000 * Number(options.bootS ?? (homes ? 12 : 2));
  let awakeAtMs = 0;
  signals.declare({ resets: 0 });
  return {
    connected() {
      let homingMs = 0;
      for (const axis of [mount().az, mount().el]) {
        if (homes) axis.moveTo(axis.minDeg);
        else axis.stop();
        const wayDeg = homes ? axis.encoderDeg() - axis.minDeg : 0;
        homingMs = Math.max(homingMs, (1000 * wayDeg) / axis.speedDegS);
      }
      awakeAtMs = clock.monotonicMs() + homingMs + bootMs;
      signals.set('resets', Number(signals.get('resets')) + 1);
    },
    receive(bytes) {
      if (clock.monotonicMs() >= awakeAtMs) firmware.receive(bytes);
    },
  };
}
