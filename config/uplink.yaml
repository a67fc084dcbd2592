# A 9 m Ku-band station with one redundant uplink, power control and site alarms.
# docs/rf-chain.md and docs/site-safety.md describe the keys.
version: 1
station: { id: teleport, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
dataDir: ./data
http: { port: 8080 }

devices:
  servo: { driver: modbus-servo, port: /dev/ttyUSB0 }
  beacon: { driver: modbus-receiver, port: /dev/ttyUSB1 }
  # Each amplifier, and the module with the permit relay, has a line to itself, so that no mute
  # waits for a neighbour's time-out.
  hpa-a: { driver: comtech, port: /dev/ttyUSB2, baud: 38400, externalReference: true }
  hpa-b: { driver: comtech, port: /dev/ttyUSB3, baud: 38400, externalReference: true }
  hub: { driver: waveshare-io, port: /dev/ttyUSB4 }
  up: { driver: comtech-converter, model: mbt, port: /dev/ttyUSB5 }
  room: { driver: waveshare-io, port: /dev/ttyUSB6 }
  wind: { driver: sen0483, port: /dev/ttyUSB7, address: 2 }
  inside: { driver: room-thermometer, port: /dev/ttyUSB7, address: 3 }
  outside: { driver: room-thermometer, port: /dev/ttyUSB7, address: 4 }
  lnb-a: { driver: lnb-supply, port: /dev/ttyUSB7, address: 5 }
  lnb-b: { driver: lnb-supply, port: /dev/ttyUSB7, address: 6 }

antennas:
  dish:
    rotator: servo
    receiver: beacon
    diameterM: 9
    frequencyMHz: 11700
    lockThresholdDbm: -100
    azimuth: { minDeg: 90, maxDeg: 270, speedDegS: 0.2 }
    elevation: { minDeg: 5, maxDeg: 90, speedDegS: 0.2 }
    stow: { azDeg: 180, elDeg: 90 }
    windStow: { input: wind.windSpeedMS, stowAboveMS: 25, resumeBelowMS: 18 }
    deIcing: { heater: room.relay1, temperature: outside.temperatureC, precipitation: room.input4 }
    lnb:
      type: universal
      power: lnb-a.powered
      select18V: lnb-a.voltage18
      tone: lnb-a.tone
      current: lnb-a.currentMa
      standby:
        power: lnb-b.powered
        select18V: lnb-b.voltage18
        tone: lnb-b.tone
        current: lnb-b.currentMa
      switch:
        { toMain: hub.relay4, toStandby: hub.relay5, atMain: hub.input4, atStandby: hub.input5 }

chains:
  uplink:
    antenna: dish
    converter: up
    frequencyMHz: 14250
    amplifier: hpa-a
    standby: hpa-b
    switch: { toMain: hub.relay1, toStandby: hub.relay2, atMain: hub.input1, atStandby: hub.input2 }
    permit: { relay: hub.relay3, pulse: hub.pulse3Ms }
    feedLossDb: 1
    minElevationDeg: 10
    maxPointingErrorDeg: 0.1
    forbiddenSectors:
      - { fromAzDeg: 95, toAzDeg: 110, belowElDeg: 20 } # the office block
    externalInterlocks:
      hub-hatch: not hub.input6
    powerControl:
      { clearSkyAttenuationDb: 15, maxBoostDb: 10, saturatedPowerDbm: 53, maxEirpDbw: 78 }

site:
  emergencyStop: not hub.input3 # a normally closed loop, so a broken wire stops too
  doorOpen: not room.input1
  mainsFailed: not room.input2
  backupFailed: room.input3
  roomTemperature: { input: inside.temperatureC, minC: 10, maxC: 30 }

targets:
  east-16:
    geoLongitudeDeg: 16
    beacon: { frequencyMHz: 11699.8, polarisation: horizontal, clearSkyDbm: -80 }
  sun: { body: sun }
