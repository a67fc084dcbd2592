import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/core/package-files.js';
import { loadConfig } from '../../src/assembly/config/load.js';
import { createStation } from '../../src/assembly/station.js';
import { MINIMAL, uplinkRig, withChain } from './uplink.js';

describe('the config', () => {
  it.each(['uplink.yaml', 'teleport.yaml'])('of the example %s gives no warning', (file) => {
    const { value } = loadConfig(packagePath('config', file));
    expect(createStation(value).warnings).toEqual([]);
  });

  it('warns where a dead daemon would leave RF on', async () => {
    const rig = await uplinkRig([MINIMAL]);
    expect(rig.station.warnings).toContainEqual(expect.stringMatching(/no transmit-permit relay/));
  });

  it.each([
    [{ amplifier: 'hpa' }, /chains.uplink.amplifier: .*did you mean "hpa-a"/],
    [{ amplifier: 'rotor' }, /easycomm2, is no amplifier/],
    [{ antenna: 'dsh' }, /chains.uplink.antenna: .*"dish"/],
    [{ standby: 'hpa-a' }, /hpa-a is already used as chains.uplink.amplifier/],
    [{ switch: null }, /needs both standby and switch/],
    [
      { switch: { toMain: 'io.input1' } },
      /switch.toMain: io has no point "input1" that can be set/,
    ],
    [{ switch: { atMain: 'input1' } }, /write it as device.point/],
    [{ switch: { atMain: 'io.constructor' } }, /no point "constructor"/],
    [{ permit: { relay: 'io.relay1' } }, /io.relay1 is already used/],
    [{ permit: { pulse: 'io.pulse4Ms' } }, /io.pulse4Ms does not pulse io.relay3/],
    [{ externalInterlocks: { slewing: 'io.input8' } }, /a built-in interlock has this name/],
    [{ powerControl: { clearSkyAttenuationDb: 25 } }, /clearSkyAttenuationDb: .*0 to 20 dB/],
    [
      { antennaGainDbi: null, powerControl: { clearSkyAttenuationDb: 9, maxEirpDbw: 50 } },
      /needs antennaGainDbi/,
    ],
    [{ frequencyMHz: 900, buc: { fromMHz: 5850, toMHz: 6425, loMHz: 4900 } }, /900 MHz is outside/],
  ])('refuses %j', async (keys, message) => {
    await expect(uplinkRig([withChain(keys)])).rejects.toThrow(message);
  });
});
