extends: rf-uplink
description: An LNB dies, a gale stows the dish, and someone presses the emergency stop.
durationS: 180

station:
  devices:
    wind: { driver: sen0483 }
    lnb-a: { driver: lnb-supply }
    lnb-b: { driver: lnb-supply }
  antennas:
    dish:
      windStow: { input: wind.windSpeedMS, resumeAfterS: 30 }
      lnb:
        type: c-5150
        power: lnb-a.powered
        current: lnb-a.currentMa
        standby: { power: lnb-b.powered, current: lnb-b.currentMa }
        switch: { toMain: io.relay4, toStandby: io.relay5, atMain: io.input4, atStandby: io.input5 }

events:
  - { atS: 5, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 10, type: signal, device: lnb-a, name: currentMa, value: 0 }
  - { atS: 18, type: check, point: antennas.dish.lnb.switch.position, equals: standby }
  - { atS: 18, type: check, point: antennas.dish.levelDbm, min: -82 }
  - { atS: 30, type: signal, device: wind, name: windSpeedMS, value: 26, durationS: 30 }
  - { atS: 55, type: check, point: antennas.dish.phase, equals: stowed }
  - { atS: 120, type: check, point: antennas.dish.phase, equals: tracking }
  - { atS: 120, type: check, point: chains.uplink.transmitting, equals: false }
  - { atS: 125, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 140, type: signal, device: io, name: input3, value: false, durationS: 5 }
  - { atS: 150, type: restart }
  - { atS: 160, type: check, alarm: station.emergency-stop, equals: true }
  - { atS: 165, type: command, command: { type: reset, antenna: dish } }
  - { atS: 170, type: check, point: antennas.dish.phase, equals: idle }

expect:
  radiatedS: { min: 38, max: 45 }
