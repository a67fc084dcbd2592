# The standard UPS objects of RFC 1628. Real units give -1 for what they do not know.
version: 1
protocol: snmp
summary: An uninterruptible power supply that follows RFC 1628
pollMs: 2000
points:
  # The source of the output: 1 other, 2 none, 3 mains, 4 bypass, 5 battery, 6 and 7 mains, corrected.
  onBattery:
    label: On battery
    oid: 1.3.6.1.2.1.33.1.4.1.0
    whenTrue: 5
    whenFalse: [2, 3, 4, 6, 7]
    unknown: [-1, 1]
  source:
    label: Source of the output
    oid: 1.3.6.1.2.1.33.1.4.1.0
    names: { 3: normal, 1: other, 2: none, 4: bypass, 5: battery, 6: boost, 7: reduce }
    unknown: -1
  battery:
    label: Battery
    oid: 1.3.6.1.2.1.33.1.2.1.0
    names: { 2: normal, 3: low, 4: depleted }
    unknown: [-1, 1]
  chargePct: { label: Charge, oid: 1.3.6.1.2.1.33.1.2.4.0, unit: '%', valid: [0, 100] }
  # The standard begins at 1, and some units give 0 on a full battery.
  minutesLeft: { label: Time left, oid: 1.3.6.1.2.1.33.1.2.3.0, unit: min, unknown: [-1, 0] }
  secondsOnBattery: { label: Time on battery, oid: 1.3.6.1.2.1.33.1.2.2.0, unit: s, unknown: -1 }
  batteryV:
    label: Battery voltage
    oid: 1.3.6.1.2.1.33.1.2.5.0
    unit: V
    scale: 0.1
    unknown: -1
    optional: true
  temperatureC:
    label: Battery temperature
    oid: 1.3.6.1.2.1.33.1.2.7.0
    unit: °C
    unknown: -1
    optional: true
  # The first phase. Some units give tenths of a volt here, against the standard.
  inputV:
    { label: Input, oid: 1.3.6.1.2.1.33.1.3.3.1.3.1, unit: V, valid: [0, 1000], optional: true }
  loadPct: { label: Load, oid: 1.3.6.1.2.1.33.1.4.4.1.5.1, unit: '%', unknown: -1, optional: true }
  alarmCount: { label: Alarms, oid: 1.3.6.1.2.1.33.1.6.1.0, unknown: -1, optional: true }
