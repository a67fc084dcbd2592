# Site diversity: two dishes, far enough apart that one storm does not cover both.
version: 1
description: Rain fades the main site, so rules move the carrier to the other site, and back.
durationS: 420
mode: program

station:
  station: { id: bench, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    main-rotor: { driver: easycomm2 }
    main-beacon: { driver: level-line }
    main-hpa: { driver: comtech, baud: 38400 }
    diverse-rotor: { driver: easycomm2 }
    diverse-beacon: { driver: level-line }
    diverse-hpa: { driver: comtech, baud: 38400 }
  antennas:
    main:
      rotator: main-rotor
      receiver: main-beacon
      <<: &dish
        beamwidthDeg: 4
        frequencyMHz: 19700
        lockThresholdDbm: -100
        azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6 }
        elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 }
    diverse: { rotator: diverse-rotor, receiver: diverse-beacon, <<: *dish }
  chains:
    main-up: { antenna: main, amplifier: main-hpa }
    diverse-up: { antenna: diverse, amplifier: diverse-hpa }
  rules:
    to-diverse:
      description: Rain at the main site. The carrier moves to the diverse site.
      when:
        - { point: chains.main-up.transmitting, equals: true }
        - { point: antennas.main.levelDbm, below: -88 }
        - { point: antennas.diverse.levelDbm, above: -84 }
      forS: 10
      # A mute is answered once it is read back, so the two never radiate together.
      do:
        - { type: transmit, chain: main-up, on: false }
        - { type: transmit, chain: diverse-up, on: true }
        - { until: { point: chains.diverse-up.transmitting, equals: true }, timeoutS: 10 }
    to-main:
      description: The main site has been clear for a minute. The carrier may go back.
      when:
        - { point: chains.diverse-up.transmitting, equals: true }
        - { point: antennas.main.levelDbm, above: -83 }
      forS: 60
      confirm: true
      do:
        - { type: transmit, chain: diverse-up, on: false }
        - { type: transmit, chain: main-up, on: true }

plant:
  satellites:
    bird: { orbit: drifting, azDeg: 180, elDeg: 34, driftDegMin: 0, startErrorHpbw: 0 }

events:
  - { atS: 10, type: command, command: { type: transmit, chain: main-up, on: true } }
  # Too short a shower to be worth a changeover.
  - { atS: 30, type: fade, antenna: main, depthDb: 12, rampS: 1, durationS: 8 }
  - { atS: 50, type: check, device: main-hpa, signal: radiating, equals: true }
  - { atS: 60, type: fade, antenna: main, depthDb: 14, rampS: 20, durationS: 180 }
  - { atS: 100, type: check, device: main-hpa, signal: radiating, equals: false }
  - { atS: 100, type: check, device: diverse-hpa, signal: radiating, equals: true }
  - { atS: 320, type: check, alarm: to-main.rule-asking, equals: true }
  - { atS: 320, type: check, device: diverse-hpa, signal: radiating, equals: true }
  - { atS: 330, type: command, command: { type: rule-confirm, rule: to-main } }
  - { atS: 340, type: check, device: main-hpa, signal: radiating, equals: true }
  - { atS: 340, type: check, device: diverse-hpa, signal: radiating, equals: false }

expect:
  # One carrier from 10 s on, less two changeovers.
  radiatedS: { min: 405, max: 410 }
