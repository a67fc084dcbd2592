# The waves have the RMS and the periods that a research ship's motion sensor logged in the South Atlantic.
version: 1
description: A 1 m Ku-band dish holds a satellite, and a carrier, on a ship in a swell.
durationS: 420
mode: intelligent

station:
  station: { id: ship, latitudeDeg: -39.58, longitudeDeg: -37.46, altitudeM: 20 }
  devices:
    servo: { driver: modbus-servo, polarisation: true }
    beacon: { driver: modbus-receiver, feed: single }
    mru: { driver: nmea, baud: 115200 }
    hpa: { driver: comtech, baud: 38400 }
  platform: { position: mru, attitude: mru, delayMs: 30 }
  antennas:
    dish:
      rotator: servo
      receiver: beacon
      beamwidthDeg: 1.8
      frequencyMHz: 11700
      lockThresholdDbm: -95
      azimuth: { minDeg: -340, maxDeg: 340, speedDegS: 40 }
      elevation: { minDeg: -15, maxDeg: 90, speedDegS: 40 }
      polarisation: { minDeg: -120, maxDeg: 120 }
      stow: { azDeg: 0, elDeg: 45 }
  chains:
    uplink: { antenna: dish, amplifier: hpa, maxPointingErrorDeg: 0.5 }
  targets:
    bird: { geoLongitudeDeg: -55.5 }

plant:
  satellites:
    bird: { orbit: geosynchronous, longitudeDeg: -55.5, known: nothing }
  platform:
    headingDeg: [0, 360]
    speedMS: 5.7
    rollDeg: -1.6
    pitchDeg: 0.2
    roll:
      - { rmsDeg: 0.25, periodS: [25, 300] }
      - { rmsDeg: 0.42, periodS: [10, 24] }
      - { rmsDeg: 0.22, periodS: [4.5, 10] }
    pitch:
      - { rmsDeg: 1.6, periodS: [6.9, 10.4] }
      - { rmsDeg: 0.9, periodS: [5, 6.9] }
    yaw:
      - { rmsDeg: 0.7, periodS: [40, 400] }
      - { rmsDeg: 0.3, periodS: [5.5, 14] }
  antennas:
    dish:
      azimuth:
        &servo {
          accelerationDegS2: 80,
          overshootPct: 10,
          loopHz: 3,
          backlashDeg: 0.02,
          encoderStepDeg: 0.01,
        }
      elevation: *servo
      polarisation: { speedDegS: 40 }
      scintillationDb: 0.1
  devices:
    servo: { answerMs: 2, options: { latencyMs: 5 } }
    mru:
      answerMs: 2
      options: { sensor: { rateHz: 20, delayMs: 30, noiseDeg: 0.05, headingErrorDeg: 1 } }

events:
  - { atS: 90, type: command, command: { type: transmit, chain: uplink, on: true } }

score: { fromS: 120, offAimDeg: 0.5 }

expect:
  rmsErrorDeg: { max: 0.2 }
  fineRmsErrorDeg: { max: 0.2 }
  onAirFraction: { min: 0.99 }
  longestOffAimS: { max: 0.1 }
  peakFeedErrorDeg: { max: 2 }
