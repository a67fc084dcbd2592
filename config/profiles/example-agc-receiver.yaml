# An imaginary device, to copy from. docs/profile-roles.md explains it.
version: 1
protocol: modbus
summary: A beacon receiver whose 0 to 10 V output is wired to an analogue input
points:
  agcV: { label: Detector, table: input, register: 0, scale: 0.001, unit: V, unknown: 0xffff }
roles:
  receiver:
    levelDbm: { volts: agcV, dbPerV: 6, dbmAtZeroV: -125, saturatesAtV: 10 }
