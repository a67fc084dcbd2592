# From the maker's MIB; no real unit or recording of one has been tried.
# The limits of settings are wide on purpose. The modem refuses what its own options do not allow.
version: 1
protocol: snmp
summary: A Newtec M6100 or MDM6000 modem
roles:
  modem: { fault: [deviceAlarm, temperatureAlarm, hardwareAlarm, modulatorAlarm] }
points:
  # What was asked for, and not what is sent: a carrier that an alarm has cut comes back by itself.
  carrierOn:
    label: Carrier on
    oid: 1.3.6.1.4.1.5835.5.2.1000.1.2.0
    whenTrue: 1
    whenFalse: 0
    access: read-write
  transmitting:
    { label: Transmitting, oid: 1.3.6.1.4.1.5835.5.2.1000.1.3.0, whenTrue: 1, whenFalse: 0 }
  transmitReason: { label: Reason, oid: 1.3.6.1.4.1.5835.5.2.1000.1.34.0, type: text }
  cw:
    {
      label: CW,
      oid: 1.3.6.1.4.1.5835.5.2.1000.1.13.0,
      whenTrue: 0,
      whenFalse: 1,
      access: read-write,
    }
  frequencyMHz:
    label: Frequency
    oid: 1.3.6.1.4.1.5835.5.2.1000.1.6.0
    unit: MHz
    scale: 0.000001
    syntax: gauge
    access: read-write
    min: 50
    max: 2450
  symbolRateKsps:
    label: Symbol rate
    oid: 1.3.6.1.4.1.5835.5.2.1000.1.24.0
    unit: ksym/s
    scale: 0.001
    syntax: gauge
    access: read-write
    min: 1
    max: 200000
  txLevelDbm:
    label: Level
    oid: 1.3.6.1.4.1.5835.5.2.1000.1.11.0
    unit: dBm
    scale: 0.1
    access: read-write
    min: -50
    max: 10
  actualLevelDbm:
    { label: Measured level, oid: 1.3.6.1.4.1.5835.5.2.1000.1.33.0, unit: dBm, scale: 0.1 }
  temperatureC: { label: Temperature, oid: 1.3.6.1.4.1.5835.5.2.100.1.9.1.0, unit: °C }
  redundancy:
    label: Redundancy
    oid: 1.3.6.1.4.1.5835.5.2.1800.1.3.0
    names: { 0: active, 1: standby, 2: not used }
    optional: true
  deviceAlarm: { label: Device alarm, oid: 1.3.6.1.4.1.5835.5.2.100.1.10.1.0, whenTrue: 1 }
  temperatureAlarm: { label: Too hot, oid: 1.3.6.1.4.1.5835.5.2.100.1.10.4.0, whenTrue: 1 }
  hardwareAlarm: { label: Hardware alarm, oid: 1.3.6.1.4.1.5835.5.2.100.1.10.11.0, whenTrue: 1 }
  modulatorAlarm: { label: Modulator alarm, oid: 1.3.6.1.4.1.5835.5.2.1000.1.19.1.0, whenTrue: 1 }
  # The first demodulator. An M6100 has none.
  rxLocked:
    label: Locked
    oid: 1.3.6.1.4.1.5835.5.2.3300.1.2.1.6.1
    whenTrue: 0
    whenFalse: 1
    optional: true
  rxFrequencyMHz:
    label: Receive frequency
    oid: 1.3.6.1.4.1.5835.5.2.3300.1.3.1.4.1
    unit: MHz
    scale: 0.000001
    syntax: gauge
    access: read-write
    min: 50
    max: 2450
    optional: true
  # The scales of these two are not confirmed. Compare them with the front panel.
  esN0Db:
    {
      label: Es/N0,
      oid: 1.3.6.1.4.1.5835.5.2.3300.1.5.1.4.1,
      unit: dB,
      scale: 0.01,
      optional: true,
    }
  rxLevelDbm:
    label: Receive level
    oid: 1.3.6.1.4.1.5835.5.2.3300.1.5.1.3.1
    unit: dBm
    scale: 0.1
    optional: true
