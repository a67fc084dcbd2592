# The plant's `azimuth` is the rotator's first axis: here the jack.
version: 1
description: A 1.8 m Ku-band dish on one jack is calibrated on three satellites, then visits four others.
durationS: 1700
mode: manual

station:
  station: { id: rooftop, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    jack: { driver: modbus-servo }
    beacon: { driver: level-line }
  antennas:
    dish:
      geometry: polar
      rotator: jack
      receiver: beacon
      diameterM: 1.8
      frequencyMHz: 11700
      lockThresholdDbm: -95
      hourAngle: { minDeg: -60, maxDeg: 55, speedDegS: 1.5 }
      polar: { actuator: jack, extendsTo: west, pivotsMm: [747, 302] } # by tape measure
      tracking: { searchRadiusDeg: 15 }
  targets:
    far-east: { geoLongitudeDeg: 68.5 }
    east: { geoLongitudeDeg: 62 }
    south-east: { geoLongitudeDeg: 42 }
    south: { geoLongitudeDeg: 19.2 }
    south-west: { geoLongitudeDeg: -5 }
    west: { geoLongitudeDeg: -22 }
    far-west: { geoLongitudeDeg: -30 }

plant:
  antennas:
    dish:
      azimuth: { backlashDeg: 0.04, sensorOn: motor, encoderStepDeg: 0.03, deadBandDeg: 0.03 }
      polar: { jack: { fixedArmM: 0.75, movingArmM: 0.3, angleAtZeroDeg: 80 } }
      misalignment: { azOffsetDeg: 0.7, tiltNorthDeg: 0.04, tiltEastDeg: 0.05 }
      scintillationDb: 0.1

events:
  - { atS: 5, type: command, command: { type: track, antenna: dish, target: south, mode: step } }
  - { atS: 345, type: command, command: { type: calibrate-arc, antenna: dish } }
  - { atS: 355, type: command, command: { type: track, antenna: dish, target: east, mode: step } }
  - { atS: 695, type: command, command: { type: calibrate-arc, antenna: dish } }
  - { atS: 705, type: command, command: { type: track, antenna: dish, target: west, mode: step } }
  - { atS: 1045, type: command, command: { type: calibrate-arc, antenna: dish } }
  - {
      atS: 1100,
      type: command,
      command: { type: track, antenna: dish, target: far-west, mode: program },
    }
  - {
      atS: 1250,
      type: command,
      command: { type: track, antenna: dish, target: south-west, mode: program },
    }
  - {
      atS: 1400,
      type: command,
      command: { type: track, antenna: dish, target: south-east, mode: program },
    }
  - {
      atS: 1550,
      type: command,
      command: { type: track, antenna: dish, target: far-east, mode: program },
    }

score: { fromS: 1100, settleS: 100 }

expect:
  peakErrorHpbwPct: { max: 15 }
