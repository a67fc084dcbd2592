version: 1
description: A Yaesu G-5500 with a 30° beam takes one low-orbit pass, from rise to set.
mode: program

station:
  station: { id: shack, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    rotor: { driver: gs232b, baud: 9600 }
  antennas:
    yagi:
      rotator: rotor
      beamwidthDeg: 30
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6.2 }
      elevation: { minDeg: 0, maxDeg: 180, speedDegS: 2.7 }
      stow: { azDeg: 180, elDeg: 0 }

plant:
  satellites:
    bird:
      orbit: pass
      altitudeKm: [400, 850]
      inclinationDeg: [51.6, 98.8]
      maxElDeg: [5, 90]
      risesAtS: 120
      known: elements
  antennas:
    yagi:
      azimuth: { minDeg: 0, maxDeg: 450, encoderStepDeg: 1, deadBandDeg: 0.5 }
      elevation: { minDeg: 0, maxDeg: 180, encoderStepDeg: 1, deadBandDeg: 0.5 }

score: { aboveElDeg: 0, compareMotorStarts: true }

expect:
  peakErrorDeg: { max: 6 }
  unwindings: { max: 0 }
  motorStartsRatio: { max: 0.5 }

variants:
  # A pass near the zenith, on a mount that has no overlap and cannot turn over.
  overhead:
    station:
      antennas: { yagi: { azimuth: { maxDeg: 360 }, elevation: { maxDeg: 90 } } }
    plant:
      satellites: { bird: { maxElDeg: [86, 90] } }
      antennas: { yagi: { azimuth: { maxDeg: 360 }, elevation: { maxDeg: 90 } } }
    expect: { peakErrorDeg: { max: 15 } }
