# An Earth-observation downlink. The run ends when the satellite sets. docs/simulation.md has every key.
version: 1
description: A 3.7 m X-band dish takes one low-orbit pass with stale elements and a misaligned mount.
mode: intelligent

station:
  station: { id: downlink, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    servo: { driver: modbus-servo }
    beacon: { driver: modbus-receiver, feed: single }
  antennas:
    dish:
      rotator: servo
      receiver: beacon
      diameterM: 3.7
      frequencyMHz: 8200
      lockThresholdDbm: -100
      azimuth: { minDeg: -270, maxDeg: 270, speedDegS: 6 }
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 6 }
      stow: { azDeg: 0, elDeg: 90 }

plant:
  satellites:
    bird:
      orbit: pass
      altitudeKm: 550
      maxElDeg: [20, 75]
      risesAtS: 120
      known: elements
      elementsErrorS: 1.5
      levelDbm: -80
      levelAtRangeKm: 550
  antennas:
    dish:
      azimuth: { accelerationDegS2: 6, backlashDeg: 0.01, encoderStepDeg: 0.005 }
      elevation: { accelerationDegS2: 6, backlashDeg: 0.01, encoderStepDeg: 0.005 }
      misalignment: { bySeedDeg: 0.1 }
      scintillationDb: 0.2

score: { aboveElDeg: 10 }

variants:
  intelligent:
    expect: { rmsErrorHpbwPct: { max: 12 } }
  monopulse:
    station: { devices: { beacon: { feed: monopulse-amplitude } } }
    expect: { rmsErrorHpbwPct: { max: 5 } }
  monopulse-phase:
    mode: monopulse
    station: { devices: { beacon: { feed: monopulse-phase } } }
    expect: { rmsErrorHpbwPct: { max: 5 } }
  sequential-lobing:
    station: { devices: { beacon: { feed: lobes-four } } }
