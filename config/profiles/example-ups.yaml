# An invented device that shows the keys of a Modbus profile. Copy it as a start for your own.
version: 1
protocol: modbus
summary: An uninterruptible power supply
wordOrder: CDAB
points:
  mainsV: { label: Mains, table: input, register: 0, scale: 0.1, unit: V }
  loadW: { label: Load, table: input, register: 1, type: float32, unit: W }
  onBattery: { label: On battery, table: input, register: 3, bit: 0 }
  charger: { table: input, register: 3, bits: [4, 5], names: { 0: idle, 1: float, 2: boost } }
  fault: { table: input, register: 4, flags: { 0: overload, 1: battery worn } }
  lowBatteryPct: { register: 100, access: read-write, unit: '%', min: 10, max: 90 }
  beeper: { table: coil, register: 0, access: read-write }
