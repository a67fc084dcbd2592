# Boresight's own map: three relays and one analogue input of a PLC or an I/O module.
version: 1
protocol: modbus
summary: LNB supply
pollMs: 500
points:
  powered: { label: Supply on, table: coil, register: 0, access: read-write }
  voltage18: { label: 18 V instead of 13 V, table: coil, register: 1, access: read-write }
  tone: { label: 22 kHz tone, table: coil, register: 2, access: read-write }
  currentMa: { label: Current, table: input, register: 0, unit: mA }
