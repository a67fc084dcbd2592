extends: rf-uplink
description: A tube warms up, transmits, and trips; its fault holds until a reset.
durationS: 240

station:
  devices: { hpa-a: { driver: e2v-stellar }, hpa-b: null }
  chains: { uplink: { standby: null, switch: null } }

events:
  - { atS: 5, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 180, type: check, point: chains.uplink.interlocks.warm-up, equals: tripped }
  - { atS: 195, type: check, device: hpa-a, signal: radiating, equals: true }
  - { atS: 200, type: signal, device: hpa-a, name: fault, value: helix, durationS: 1 }
  - { atS: 210, type: command, command: { type: transmit, chain: uplink, on: true }, refused: true }
  - { atS: 215, type: command, command: { type: reset, chain: uplink } }
  - { atS: 220, type: check, device: hpa-a, signal: tubeState, equals: standby }
  - { atS: 230, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 235, type: check, device: hpa-a, signal: radiating, equals: true }

expect:
  radiatedS: { min: 18, max: 26 }
