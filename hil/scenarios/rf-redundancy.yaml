# Two polarisations, with a spare for every unit. docs/signal-graph.md has every key.
version: 1
description: Each amplifier, converter and LNB of two polarisations fails in turn, and is mended.
durationS: 100
mode: program

station:
  station: { id: bench, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    rotor: { driver: easycomm2 }
    beacon: { driver: level-line }
    up-h: &converter { driver: comtech-converter, baud: 38400, pollMs: 100 }
    up-hs: *converter
    up-v: *converter
    up-vs: *converter
    hpa-h: &amplifier { driver: comtech, baud: 38400 }
    hpa-v: *amplifier
    hpa-s: *amplifier
    supply-h: &supply { driver: lnb-supply, pollMs: 200 }
    supply-v: *supply
    supply-s: *supply
    tx: { driver: waveshare-io }
    rx: { driver: waveshare-io }
  antennas:
    dish:
      rotator: rotor
      receiver: beacon
      beamwidthDeg: 4
      frequencyMHz: 11700
      lockThresholdDbm: -100
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6 }
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 }
      stow: { azDeg: 180, elDeg: 60 }
  chains:
    horizontal:
      &chain {
        antenna: dish,
        polarisation: horizontal,
        converter: up-h,
        amplifier: hpa-h,
        antennaGainDbi: 35,
        maxPointingErrorDeg: 1.5,
      }
    vertical: { <<: *chain, polarisation: vertical, converter: up-v, amplifier: hpa-v }
  lnbs:
    lnb-h: { type: ku-10750, power: supply-h.powered, current: supply-h.currentMa }
    lnb-v: { type: ku-10750, power: supply-v.powered, current: supply-v.currentMa }
    lnb-s: { type: ku-10750, power: supply-s.powered, current: supply-s.currentMa }
  downlinks:
    rx-h: { antenna: dish, polarisation: horizontal, lnb: lnb-h, receiver: beacon }
    rx-v: { antenna: dish, polarisation: vertical, lnb: lnb-v }
  redundancy:
    hpas:
      spare: hpa-s
      returnAfterS: 3
      units:
        hpa-h:
          priority: 5
          gainOffsetDb: 1.5
          switch:
            { toMain: tx.relay1, toStandby: tx.relay2, atMain: tx.input1, atStandby: tx.input2 }
        hpa-v:
          priority: 1
          gainOffsetDb: 3
          switch:
            { toMain: tx.relay3, toStandby: tx.relay4, atMain: tx.input3, atStandby: tx.input4 }
    converters-h:
      spare: up-hs
      returnAfterS: 3
      units:
        up-h:
          gainOffsetDb: -2
          switch:
            { toMain: tx.relay5, toStandby: tx.relay6, atMain: tx.input5, atStandby: tx.input6 }
    converters-v:
      spare: up-vs
      returnAfterS: 3
      units:
        up-v:
          switch:
            { toMain: tx.relay7, toStandby: tx.relay8, atMain: tx.input7, atStandby: tx.input8 }
    lnbs:
      spare: lnb-s
      returnAfterS: 3
      units:
        lnb-h:
          priority: 5
          switch:
            { toMain: rx.relay1, toStandby: rx.relay2, atMain: rx.input1, atStandby: rx.input2 }
        lnb-v:
          switch:
            { toMain: rx.relay3, toStandby: rx.relay4, atMain: rx.input3, atStandby: rx.input4 }

plant:
  satellites:
    bird: { orbit: drifting, azDeg: 180, elDeg: 34, driftDegMin: 0, startErrorHpbw: 0 }
  antennas:
    dish:
      azimuth: { encoderStepDeg: 0.1 }
      elevation: { encoderStepDeg: 0.1 }
  # No spare has the gain or the settings of a unit that it covers.
  devices:
    hpa-h: { signals: { attenuationDb: 6 } }
    hpa-v: { signals: { attenuationDb: 12, gainDb: 58.5 } }
    hpa-s: { signals: { attenuationDb: 0, gainDb: 61.5 } }
    up-h: { signals: { frequencyMHz: 14100, attenuationDb: 14 } }
    up-hs: { signals: { gainDb: 8 } }
    up-v: { signals: { frequencyMHz: 14350, attenuationDb: 11 } }

events:
  - { atS: 5, type: command, command: { type: transmit, chain: horizontal, on: true } }
  - { atS: 6, type: command, command: { type: transmit, chain: vertical, on: true } }
  - { atS: 10, type: signal, device: hpa-h, name: fault, value: power supply, durationS: 6 }
  - { atS: 14, type: check, point: chains.horizontal.amplifier, equals: hpa-s }
  - { atS: 24.07, type: signal, device: hpa-v, name: fault, value: power supply, durationS: 6 }
  - { atS: 28, type: check, point: redundancy.hpas.serves, equals: hpa-v }
  - { atS: 38.13, type: signal, device: up-h, name: fault, value: synthesiser, durationS: 6 }
  - { atS: 42, type: check, device: up-hs, signal: frequencyMHz, equals: 14100 }
  - { atS: 52.19, type: signal, device: up-v, name: fault, value: synthesiser, durationS: 6 }
  - { atS: 56, type: check, device: up-vs, signal: frequencyMHz, equals: 14350 }
  - { atS: 66.05, type: signal, device: supply-h, name: currentMa, value: 0, durationS: 6 }
  - { atS: 70, type: check, point: antennas.dish.locked, equals: true }
  - { atS: 80.11, type: signal, device: supply-v, name: currentMa, value: 0, durationS: 6 }
  - { atS: 84, type: check, point: redundancy.lnbs.serves, equals: lnb-v }
  - { atS: 98, type: check, point: chains.horizontal.transmitting, equals: true }
  - { atS: 98, type: check, point: chains.vertical.transmitting, equals: true }

expect:
  # Six failures and six returns.
  restorations: { min: 12, max: 12 }
  restorationS: { max: 0.5 }
  restorationErrorDb: { max: 0.5 }
  switchedUnderPower: { max: 0 }
