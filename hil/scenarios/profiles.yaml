# No coded driver: each device is a file in config/profiles. See docs/profile-roles.md.
version: 1
description: A rotator, a receiver and an amplifier that are all YAML profiles track and transmit.
durationS: 600
mode: step

station:
  station: { id: bench, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    rotor: { driver: line, profile: example-positioner }
    beacon: { driver: modbus, profile: example-agc-receiver }
    hpa: { driver: modbus, profile: example-amplifier }
  antennas:
    dish:
      rotator: rotor
      receiver: beacon
      beamwidthDeg: 2
      frequencyMHz: 4200
      lockThresholdDbm: -100
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 3 }
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 2 }
      stow: { azDeg: 180, elDeg: 60 }
  chains:
    uplink: { antenna: dish, amplifier: hpa, antennaGainDbi: 38, maxPointingErrorDeg: 1 }

plant:
  satellites:
    bird: { orbit: drifting, azDeg: 180, elDeg: 34, driftDegMin: 0.1, startErrorHpbw: 0.4 }
  antennas:
    dish:
      azimuth: { encoderStepDeg: 0.01 }
      elevation: { encoderStepDeg: 0.01 }

score: { fromS: 150 }

events:
  - { atS: 140, type: command, command: { type: set, device: hpa, point: attenuationDb, value: 6 } }
  - { atS: 150, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 155, type: check, device: hpa, signal: outputDbm, equals: 44 }
  - { atS: 155, type: check, point: devices.hpa.forwardPowerDbm, equals: 44 }
  # The amplifier would start again by itself when its fault clears.
  - { atS: 550, type: signal, device: hpa, name: fault, value: fan, durationS: 10 }
  - { atS: 555, type: check, point: devices.hpa.fault, equals: fan }
  - { atS: 570, type: check, device: hpa, signal: radiating, equals: false }

expect:
  rmsErrorHpbwPct: { max: 12 }
  lockedFraction: { min: 0.99 }
  radiatedS: { min: 398, max: 400 }
