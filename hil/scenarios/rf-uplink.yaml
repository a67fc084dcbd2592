# A redundant uplink, and the base of the other rf- scenarios. docs/rf-chain.md has every key.
version: 1
description: The main amplifier fails and the standby takes the carrier; then that fails too.
durationS: 70
mode: program

station:
  station: { id: bench, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    rotor: { driver: easycomm2 }
    beacon: { driver: level-line }
    hpa-a: { driver: comtech, baud: 38400 }
    hpa-b: { driver: comtech, baud: 38400 }
    io: { driver: waveshare-io }
  antennas:
    dish:
      rotator: rotor
      receiver: beacon
      beamwidthDeg: 4
      frequencyMHz: 4200
      lockThresholdDbm: -100
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6 }
      elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 }
      stow: { azDeg: 180, elDeg: 60 }
  chains:
    uplink:
      antenna: dish
      amplifier: hpa-a
      standby: hpa-b
      switch: { toMain: io.relay1, toStandby: io.relay2, atMain: io.input1, atStandby: io.input2 }
      permit: { relay: io.relay3, pulse: io.pulse3Ms }
      antennaGainDbi: 35
      maxPointingErrorDeg: 1.5
  site:
    emergencyStop: not io.input3

plant:
  satellites:
    bird: { orbit: drifting, azDeg: 180, elDeg: 34, driftDegMin: 0, startErrorHpbw: 0 }
  antennas:
    dish:
      azimuth: { encoderStepDeg: 0.1 }
      elevation: { encoderStepDeg: 0.1 }

events:
  - { atS: 5, type: command, command: { type: set, device: hpa-a, point: attenuationDb, value: 6 } }
  - { atS: 6, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 10, type: check, device: hpa-a, signal: radiating, equals: true }
  - { atS: 20, type: signal, device: hpa-a, name: fault, value: power supply, durationS: 10 }
  - { atS: 26, type: check, device: hpa-b, signal: outputDbm, equals: 44 }
  - { atS: 26, type: check, alarm: hpa-a.fault, equals: true }
  # The main unit has recovered, but is not trusted until a reset.
  - { atS: 40, type: signal, device: hpa-b, name: fault, value: power supply }
  - { atS: 45, type: check, point: chains.uplink.requested, equals: false }
  - { atS: 50, type: command, command: { type: reset, chain: uplink } }
  - { atS: 55, type: check, point: chains.uplink.switch.position, equals: main }
  - { atS: 60, type: check, device: hpa-a, signal: radiating, equals: false }

expect:
  switchMoves: { min: 2, max: 2 }
  switchedUnderPower: { max: 0 }
  radiatedS: { min: 28, max: 35 }
