# An imaginary device, to copy from. docs/profile-roles.md explains it.
version: 1
protocol: modbus
summary: A solid-state power amplifier
points:
  output: { table: input, register: 0, bit: 0 }
  inhibited: { table: input, register: 0, bit: 1 }
  alarms: { table: input, register: 1, flags: { 0: power supply, 1: temperature, 2: fan } }
  powerW: { table: input, register: 2, scale: 0.1, unit: W }
  heatSinkC: { table: input, register: 3, type: int16, scale: 0.1 }
  transmit: { table: coil, register: 0, access: write }
  padDb: { register: 0, access: read-write, scale: 0.1, min: 0, max: 20 }
  fanSpeed: { register: 1, access: read-write, names: { 0: automatic, 1: full } }
roles:
  amplifier:
    rfOn: output
    mute: { transmit: false }
    unmute: { transmit: true }
    fault: alarms
    hardwareMuted: inhibited
    forwardPowerDbm: powerW
    temperatureC: heatSinkC
    attenuationDb: padDb
    settings: [fanSpeed]
