# From the maker's description. It leaves the factory as unit 2.
version: 1
protocol: modbus
summary: DFRobot SEN0483 anemometer
pollMs: 500
points:
  windSpeedMS: { label: Wind speed, register: 0, scale: 0.1, unit: m/s }
