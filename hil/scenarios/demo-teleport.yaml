# The station of `boresight demo teleport`.
version: 1
description: Eight carriers come up on two polarisations, each ramped to its EIRP.
durationS: 60
mode: manual
station: teleport

plant:
  devices:
    wind: { signals: { windSpeedMS: 4.2 } }
    hpa-1: { signals: { gainDb: 80 } }
    hpa-2: { signals: { gainDb: 80 } }
    hpa-3: { signals: { gainDb: 80 } }
    hpa-4: { signals: { gainDb: 80 } }
    hpa-s: { signals: { gainDb: 80 } }
    modem-1: { signals: { frequencyMHz: 1000 } }
    modem-2: { signals: { frequencyMHz: 1100 } }
    modem-3: { signals: { frequencyMHz: 1200 } }
    modem-4: { signals: { frequencyMHz: 1300 } }
    modem-5: { signals: { frequencyMHz: 1050 } }
    modem-6: { signals: { frequencyMHz: 1150 } }
    modem-7: { signals: { frequencyMHz: 1250 } }
    modem-8: { signals: { frequencyMHz: 1350 } }
  satellites:
    east-16: { orbit: geosynchronous, longitudeDeg: 16, inclinationDeg: 0.02, known: nothing }
  antennas:
    dish:
      azimuth: { encoderStepDeg: 0.001, startDeg: 186.5 }
      elevation: { encoderStepDeg: 0.001, startDeg: 33.5 }
      scintillationDb: 0.1

events:
  - { type: command, command: { type: track, antenna: dish, target: east-16, mode: monopulse } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: news, eirpDbw: 69 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: sport, eirpDbw: 68 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: radio, eirpDbw: 67 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: data, eirpDbw: 66 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: films, eirpDbw: 69 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: music, eirpDbw: 68 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: voice, eirpDbw: 67 } }
  - { atS: 3, type: command, command: { type: set-carrier, chain: events, eirpDbw: 66 } }
  - { atS: 4, type: command, command: { type: transmit, chain: news, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: sport, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: radio, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: data, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: films, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: music, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: voice, on: true } }
  - { atS: 4, type: command, command: { type: transmit, chain: events, on: true } }
  - { atS: 59, type: check, point: chains.events.level.state, equals: settled }

expect:
  radiatedS: { min: 160 }
  switchedUnderPower: { max: 0 }
