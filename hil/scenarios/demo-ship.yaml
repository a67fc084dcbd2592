# The station of `boresight demo ship`.
version: 1
extends: ship
description: A ship's dish finds its satellite and goes on the air. A turn brings the mast into its way.
durationS: 60
mode: manual

station:
  antennas:
    dish:
      horizon:
        - { azDeg: 170, elDeg: -10 }
        - { azDeg: 172, elDeg: 60 }
        - { azDeg: 188, elDeg: 60 }
        - { azDeg: 190, elDeg: -10 }
  chains:
    uplink:
      antennaGainDbi: 41
      forbiddenSectors: [{ fromAzDeg: 340, toAzDeg: 20, belowElDeg: 25 }]
  targets:
    east: { geoLongitudeDeg: -15 }

plant:
  platform: { headingDeg: 35 }
  antennas:
    dish:
      obstructions: [{ fromAzDeg: 173, toAzDeg: 187, belowElDeg: 58 }]
  devices:
    mru: { options: { sensor: { rateHz: 50, headingErrorDeg: 0.4 } } }

events:
  - { type: command, command: { type: track, antenna: dish, target: bird, mode: intelligent } }
  - { atS: 4, type: command, command: { type: transmit, chain: uplink, on: true } }

score: { fromS: 0, offAimDeg: null }

expect:
  radiatedS: { min: 10 }
