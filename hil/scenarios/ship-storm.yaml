version: 1
extends: ship
description: The ship rolls 15° and pitches 8°, and turns at 6° a second.

plant:
  platform:
    roll: [{ amplitudeDeg: 15, periodS: 8 }]
    pitch: [{ amplitudeDeg: 8, periodS: 6 }]
  devices:
    mru: { options: { sensor: { rateHz: 50 } } }

# The turns undo each other, so the cable need not be unwound.
events:
  - { atS: 90, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: [130, 150], everyS: 120, type: turn, byDeg: 90, rateDegS: 6 }
  - { atS: [190, 210], everyS: 120, type: turn, byDeg: -90, rateDegS: 6 }

expect:
  rmsErrorDeg: { max: 0.3 }
  fineRmsErrorDeg: { max: 0.3 }
  onAirFraction: { min: 0.9 }
  longestOffAimS: { max: 0.1 }
