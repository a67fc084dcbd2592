import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createJack } from '../../../hil/plant/jack.js';
import { createPedestal } from '../../../hil/plant/pedestal.js';
import { plantAntennaSchema } from '../../../hil/plant/spec.js';
import { separationDeg } from '../../../src/core/angles.js';
import { Random } from '../../../src/core/random.js';
import { geoLook } from '../../../src/sky/geo.js';

const pedestal = (kind, { latitudeDeg = 45, offsets = [0, 0], ...keys } = {}) =>
  createPedestal({
    geometry: { kind },
    offsets,
    latitudeDeg,
    spec: plantAntennaSchema.parse(keys),
    random: new Random(1),
  });

describe("the plant's pedestals", () => {
  it.each([
    ['xeyn', 30, 0, 90, 60],
    ['xeyn', 0, 30, 0, 60],
    ['xsye', 30, 0, 180, 60],
    ['xsye', 0, 30, 90, 60],
    ['hour-angle', 0, 0, 180, 45],
    ['hour-angle', 90, 0, 270, 0],
    ['hour-angle', 17, 90, 0, 45],
  ])('%s at %d°, %d° points to azimuth %d°, elevation %d°', (kind, first, second, azDeg, elDeg) => {
    expect(separationDeg(pedestal(kind).beam(first, second, 0, 0), { azDeg, elDeg })).toBeLessThan(
      1e-9,
    );
  });

  it("takes each there and back, with the station's offsets", () => {
    const deg = (min, max) => fc.double({ min, max, noNaN: true });
    const kinds = fc.constantFrom('xeyn', 'xsye', 'hour-angle');
    fc.assert(
      fc.property(
        kinds,
        deg(-80, 80),
        deg(0, 360),
        deg(0, 90),
        (kind, latitudeDeg, azDeg, elDeg) => {
          const mount = pedestal(kind, { latitudeDeg, offsets: [-90, 12] });
          const counts = mount.countsFor({ azDeg, elDeg });
          expect(separationDeg(mount.beam(...counts, 0, 0), { azDeg, elDeg })).toBeLessThan(1e-5);
          expect(separationDeg(mount.nominalBeam(...counts), { azDeg, elDeg })).toBeLessThan(1e-5);
        },
      ),
    );
  });

  it('adds an error of the first encoder to X', () => {
    const beam = pedestal('xeyn', { misalignment: { azOffsetDeg: 2 } }).beam(28, 0, 0, 0);
    expect(separationDeg(beam, { azDeg: 90, elDeg: 60 })).toBeLessThan(1e-9);
  });

  it.each([-45, 0, 20, 60])('follows the arc with one jack at latitude %d°', (latitudeDeg) => {
    const mount = pedestal('polar', { latitudeDeg, polar: { jack: {} } });
    for (let longitudeDeg = -55; longitudeDeg <= 55; longitudeDeg += 5) {
      const satellite = geoLook({ latitudeDeg, longitudeDeg: 0, altitudeM: 0 }, longitudeDeg);
      const beam = mount.beam(...mount.countsFor(satellite), 0, 0);
      expect(separationDeg(beam, satellite)).toBeLessThan(0.01);
    }
  });

  it("counts a jack's length, and not its angle", () => {
    // The arms are at a right angle when the jack is 0.5 m long, and at 60° when it is √0.13 m.
    const jack = createJack({ fixedArmM: 0.4, movingArmM: 0.3, angleAtZeroDeg: 90 });
    expect(jack.countedDeg(-30)).toBeCloseTo((((Math.sqrt(0.13) - 0.5) / 0.24) * 180) / Math.PI, 9);
    expect(jack.angleDeg(jack.countedDeg(40))).toBeCloseTo(40, 9);
  });
});
