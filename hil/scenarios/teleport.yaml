# A 9 m dish on an inclined geosynchronous satellite, with no elements. docs/simulation.md has every key.
version: 1
description: A 9 m Ku-band dish follows an inclined satellite for two days; the second is scored.
durationS: 172800
mode: step

station:
  station: { id: teleport, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    servo: { driver: modbus-servo }
    beacon: { driver: modbus-receiver, feed: single }
  antennas:
    dish:
      rotator: servo
      receiver: beacon
      diameterM: 9
      frequencyMHz: 11700
      lockThresholdDbm: -100
      azimuth: { minDeg: 90, maxDeg: 270, speedDegS: 0.2 }
      elevation: { minDeg: 5, maxDeg: 90, speedDegS: 0.2 }

plant:
  satellites:
    bird:
      orbit: geosynchronous
      longitudeDeg: 16
      inclinationDeg: 3
      eccentricity: 0.0004
      known: direction
      startErrorHpbw: [0, 0.3]
      levelDbm: -80
  antennas:
    dish:
      azimuth: { accelerationDegS2: 0.2, backlashDeg: 0.004, encoderStepDeg: 0.001 }
      elevation: { accelerationDegS2: 0.2, backlashDeg: 0.004, encoderStepDeg: 0.001 }
      windHpbwPct: 1
      scintillationDb: 0.2
      receiver: { floorDbm: -110, noiseDb: 0.05, sampleMs: 100, delayMs: 100 }

score: { fromS: 86400 }

events: []
# - { atS: 90000, type: fade, depthDb: 12, durationS: 1200 }

# --mode picks the variant of its name; --variant picks any.
variants:
  step:
    expect: { rmsErrorHpbwPct: { max: 8 } }
  conical:
    expect: { rmsErrorHpbwPct: { max: 7 } }
  intelligent:
    expect: { rmsErrorHpbwPct: { max: 4 } }
  sequential-lobing:
    station: { devices: { beacon: { feed: lobes-four } } }
    expect: { rmsErrorHpbwPct: { max: 3.5 } }
  monopulse:
    station: { devices: { beacon: { feed: monopulse-amplitude } } }
    expect: { rmsErrorHpbwPct: { max: 2.5 } }
  monopulse-phase:
    mode: monopulse
    station: { devices: { beacon: { feed: monopulse-phase } } }
    expect: { rmsErrorHpbwPct: { max: 2.5 } }
  # Two lobes sense elevation alone. Azimuth follows the prediction, which therefore needs
  # elements; the error to be found is a misaligned elevation encoder.
  lobe-switching:
    station: { devices: { beacon: { feed: lobes-elevation } } }
    plant:
      satellites: { bird: { known: elements } }
      antennas: { dish: { misalignment: { elOffsetDeg: 0.05 } } }
