# Short enough to run in real time: boresight hil drift
version: 1
description: A 4° beam finds a beacon that is 1.2 beamwidths away and drifts by 0.25° a minute.
durationS: 360
mode: step

station:
  station: { id: bench, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    rotor: { driver: easycomm2 }
    beacon: { driver: level-line }
  antennas:
    dish:
      rotator: rotor
      receiver: beacon
      beamwidthDeg: 4
      frequencyMHz: 4200
      lockThresholdDbm: -100
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6 }
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 }
      stow: { azDeg: 180, elDeg: 90 }

plant:
  satellites:
    bird: { orbit: drifting, azDeg: 180, elDeg: 34, driftDegMin: 0.25, startErrorHpbw: 1.2 }
  antennas:
    dish:
      azimuth: { encoderStepDeg: 0.1 }
      elevation: { encoderStepDeg: 0.1 }
      scintillationDb: 0.2

score: { fromS: 180 }

expect:
  mainLobeS: { max: 180 }
  rmsErrorHpbwPct: { max: 15 }
