extends: rf-uplink
description: The mains fail. Rules shed the lesser loads, then mute and stow before the battery is flat.
durationS: 300

station:
  devices:
    ups: { driver: snmp, profile: ups-rfc1628 }
    strip: { driver: snmp, profile: apc-pdu }
  rules:
    shed-load:
      description: On battery. The monitors and the spectrum analyser are switched off.
      when: { point: devices.ups.onBattery, equals: true }
      forS: 30
      onFailure: continue
      do:
        - { type: set, device: strip, point: outlet1, value: false }
        - { type: set, device: strip, point: outlet2, value: false }
    battery-low:
      description: The battery is nearly flat. The dish is made safe while it still can be.
      when:
        - { point: devices.ups.onBattery, equals: true }
        - any:
            - { point: devices.ups.chargePct, below: 30 }
            - { point: devices.ups.minutesLeft, below: 5 }
      forS: 5
      onFailure: continue
      do:
        - { type: transmit, chain: uplink, on: false }
        - { type: stow, antenna: dish }
        - { until: { point: antennas.dish.phase, equals: stowed }, timeoutS: 120 }
    restore-load:
      description: The mains are back. The loads return one by one, to spread their inrush.
      when:
        - { point: devices.ups.onBattery, equals: false }
        - { point: devices.strip.outlet1, equals: false }
      forS: 60
      do:
        - { type: set, device: strip, point: outlet1, value: true }
        - { waitS: 10 }
        - { type: set, device: strip, point: outlet2, value: true }

plant:
  devices:
    ups: { signals: { onBattery: false, chargePct: 100, minutesLeft: 20 } }
    strip: { signals: { outlet1: true, outlet2: true } }

events:
  - { atS: 6, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 20, type: signal, device: ups, name: onBattery, value: true, durationS: 160 }
  - { atS: 45, type: check, device: strip, signal: outlet1, equals: true }
  - { atS: 60, type: check, device: strip, signal: outlet2, equals: false }
  # A charge that is not known is not a low one.
  - { atS: 70, type: signal, device: ups, name: chargePct, value: null, durationS: 25 }
  - { atS: 90, type: check, device: hpa-a, signal: radiating, equals: true }
  - { atS: 100, type: signal, device: ups, name: chargePct, value: 25 }
  - { atS: 115, type: check, device: hpa-a, signal: radiating, equals: false }
  - { atS: 140, type: check, point: antennas.dish.phase, equals: stowed }
  - { atS: 140, type: check, alarm: uplink.carrier-lost, equals: true }
  - { atS: 247, type: check, device: strip, signal: outlet1, equals: true }
  - { atS: 247, type: check, device: strip, signal: outlet2, equals: false }
  - { atS: 260, type: check, device: strip, signal: outlet2, equals: true }

expect:
  radiatedS: { min: 98, max: 102 }
