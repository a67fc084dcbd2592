# Boresight's own register map for a two-axis drive. docs/profiles.md says how it must behave.
version: 1
protocol: modbus
summary: Servo drive that takes position and rate
points:
  azDeg:
    {
      label: Azimuth,
      table: input,
      register: 0,
      type: int32,
      scale: 0.00001,
      unit: °,
      unknown: -2147483648,
    }
  elDeg:
    {
      label: Elevation,
      table: input,
      register: 2,
      type: int32,
      scale: 0.00001,
      unit: °,
      unknown: -2147483648,
    }
  driveFault:
    label: Drive fault
    table: input
    register: 4
    flags:
      0: azimuth drive fault
      1: elevation drive fault
      2: polarisation drive fault
      3: azimuth limit switch
      4: elevation limit switch
      5: emergency stop
      6: under local control
  polDeg:
    {
      label: Polarisation,
      table: input,
      register: 5,
      type: int32,
      scale: 0.00001,
      unit: °,
      unknown: -2147483648,
    }

  command: { register: 0, access: write, names: { 0: stop, 1: move, 2: reset } }
  commTimeoutMs: { register: 1, access: write, min: 0, max: 60000 }
  azSetDeg: { register: 2, access: write, type: int32, scale: 0.00001, min: -720, max: 720 }
  elSetDeg: { register: 4, access: write, type: int32, scale: 0.00001, min: -90, max: 270 }
  azRateDegS: { register: 6, access: write, type: int32, scale: 0.000001, min: -2000, max: 2000 }
  elRateDegS: { register: 8, access: write, type: int32, scale: 0.000001, min: -2000, max: 2000 }
  polSetDeg: { register: 10, access: write, type: int32, scale: 0.00001, min: -360, max: 360 }
