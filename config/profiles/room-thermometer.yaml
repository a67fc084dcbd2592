# Boresight's own map. Copy it and change the register to suit your sensor.
version: 1
protocol: modbus
summary: Room thermometer
pollMs: 2000
points:
  temperatureC:
    {
      label: Temperature,
      table: input,
      register: 0,
      type: int16,
      scale: 0.1,
      unit: °C,
      unknown: -32768,
    }
