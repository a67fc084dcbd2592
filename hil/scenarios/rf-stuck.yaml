extends: rf-uplink
description: The dish runs away and the amplifier will not mute, so the permit relay ends the carrier.
durationS: 30

events:
  - { atS: 5, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 8, type: signal, device: hpa-a, name: stuckOn, value: true }
  - { atS: 9, type: check, device: hpa-a, signal: radiating, equals: true }
  - { atS: 10, type: runaway, axis: azimuth, rateDegS: 4, durationS: 2 }
  - { atS: 12, type: check, device: hpa-a, signal: radiating, equals: false }
  - { atS: 15, type: check, alarm: uplink.mute-failed, equals: true }
  - { atS: 20, type: command, command: { type: transmit, chain: uplink, on: true }, refused: true }

expect:
  radiatedS: { max: 7 }
  switchMoves: { max: 0 }
