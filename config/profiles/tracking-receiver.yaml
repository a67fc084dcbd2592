# Boresight's own register map for a tracking receiver. docs/profiles.md says how it must behave.
version: 1
protocol: modbus
summary: Tracking receiver with level, lobe and monopulse channels
points:
  sampleCount: { table: input, register: 0 }
  sampleAgeMs: { table: input, register: 1 }
  valid: { table: input, register: 2, bit: 0 }
  saturated: { table: input, register: 2, bit: 1 }
  levelDbm:
    {
      label: Level,
      table: input,
      register: 3,
      type: int16,
      scale: 0.01,
      unit: dBm,
      unknown: -32768,
    }
  lobeLeftDbm:
    {
      label: Left lobe,
      table: input,
      register: 4,
      type: int16,
      scale: 0.01,
      unit: dBm,
      unknown: -32768,
    }
  lobeRightDbm:
    {
      label: Right lobe,
      table: input,
      register: 5,
      type: int16,
      scale: 0.01,
      unit: dBm,
      unknown: -32768,
    }
  lobeUpDbm:
    {
      label: Upper lobe,
      table: input,
      register: 6,
      type: int16,
      scale: 0.01,
      unit: dBm,
      unknown: -32768,
    }
  lobeDownDbm:
    {
      label: Lower lobe,
      table: input,
      register: 7,
      type: int16,
      scale: 0.01,
      unit: dBm,
      unknown: -32768,
    }
  deltaAz:
    {
      label: Azimuth difference,
      table: input,
      register: 8,
      type: int16,
      scale: 0.00025,
      unknown: -32768,
    }
  deltaEl:
    {
      label: Elevation difference,
      table: input,
      register: 9,
      type: int16,
      scale: 0.00025,
      unknown: -32768,
    }
  phaseOuterAzDeg:
    {
      label: Outer azimuth phase,
      table: input,
      register: 10,
      type: int16,
      scale: 0.01,
      unit: °,
      unknown: -32768,
    }
  phaseOuterElDeg:
    {
      label: Outer elevation phase,
      table: input,
      register: 11,
      type: int16,
      scale: 0.01,
      unit: °,
      unknown: -32768,
    }
  phaseInnerAzDeg:
    {
      label: Inner azimuth phase,
      table: input,
      register: 12,
      type: int16,
      scale: 0.01,
      unit: °,
      unknown: -32768,
    }
  phaseInnerElDeg:
    {
      label: Inner elevation phase,
      table: input,
      register: 13,
      type: int16,
      scale: 0.01,
      unit: °,
      unknown: -32768,
    }

  frequencyMHz:
    {
      label: Frequency,
      register: 0,
      access: write,
      type: uint32,
      scale: 0.001,
      unit: MHz,
      min: 50,
      max: 32000,
    }
