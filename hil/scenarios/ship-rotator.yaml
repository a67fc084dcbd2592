# Short enough to run in real time: boresight hil ship-rotator
version: 1
extends: ship
description: A 2° beam on an EasyComm II rotator follows a satellite from a ship's deck, with no beacon.
durationS: 150
mode: program

station:
  devices:
    servo: null
    beacon: null
    hpa: null
    rotor: { driver: easycomm2 }
  antennas:
    dish:
      rotator: rotor
      receiver: null
      lockThresholdDbm: null
      polarisation: null
      beamwidthDeg: 2
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 20 }
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 20 }
      stow: { azDeg: 180, elDeg: 45 }
  chains: null

plant:
  platform: { headingDeg: [100, 200] }
  antennas:
    dish:
      azimuth: &drive { overshootPct: null, loopHz: null, encoderStepDeg: 0.1 }
      elevation: *drive
  devices:
    servo: null
    mru: { options: { sensor: { headingErrorDeg: 0 } } }

events: []

score: { fromS: 60 }

expect:
  fineRmsErrorDeg: { max: 0.3 }
