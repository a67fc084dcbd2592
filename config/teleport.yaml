# A 9 m Ku-band teleport: eight carriers on two polarisations, with a spare amplifier, converter and LNB.
# `boresight demo teleport` runs it on emulators. docs/signal-graph.md and docs/carriers.md describe the keys.
version: 1
station: { id: teleport, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
dataDir: ./data
http: { port: 8080 }

# The RF units are on a serial server, each on a line of its own, so that no mute waits for a neighbour.
devices:
  drive: { driver: modbus-servo, port: /dev/ttyUSB0, baud: 115200, polarisation: true }
  beacon: { driver: modbus-receiver, port: /dev/ttyUSB1, baud: 115200, feed: monopulse-amplitude }
  wind: { driver: sen0483, port: /dev/ttyUSB2 }
  io: { driver: waveshare-io, port: /dev/ttyUSB3, baud: 115200 }
  hpa-io: { driver: waveshare-io, port: /dev/ttyUSB4, baud: 115200 }
  up-io-1: { driver: waveshare-io, port: /dev/ttyUSB5, baud: 115200 }
  up-io-2: { driver: waveshare-io, port: /dev/ttyUSB6, baud: 115200 }
  supply-h: { driver: lnb-supply, port: /dev/ttyUSB7, address: 1 }
  supply-v: { driver: lnb-supply, port: /dev/ttyUSB7, address: 2 }
  supply-s: { driver: lnb-supply, port: /dev/ttyUSB7, address: 3 }
  modem-1: &modem { driver: comtech-modem, model: cdm-625, port: 'tcp://rack.example:4001' }
  modem-2: { <<: *modem, port: 'tcp://rack.example:4002' }
  modem-3: { <<: *modem, port: 'tcp://rack.example:4003' }
  modem-4: { <<: *modem, port: 'tcp://rack.example:4004' }
  modem-5: { <<: *modem, port: 'tcp://rack.example:4005' }
  modem-6: { <<: *modem, port: 'tcp://rack.example:4006' }
  modem-7: { <<: *modem, port: 'tcp://rack.example:4007' }
  modem-8: { <<: *modem, port: 'tcp://rack.example:4008' }
  up-1: &up { driver: comtech-converter, model: mbt, loMHz: 13050, port: 'tcp://rack.example:4011' }
  up-2: { <<: *up, port: 'tcp://rack.example:4012' }
  up-3: { <<: *up, port: 'tcp://rack.example:4013' }
  up-4: { <<: *up, port: 'tcp://rack.example:4014' }
  up-5: { <<: *up, port: 'tcp://rack.example:4015' }
  up-6: { <<: *up, port: 'tcp://rack.example:4016' }
  up-7: { <<: *up, port: 'tcp://rack.example:4017' }
  up-8: { <<: *up, port: 'tcp://rack.example:4018' }
  up-s: { <<: *up, port: 'tcp://rack.example:4019' }
  hpa-1: &hpa { driver: comtech, baud: 38400, port: 'tcp://rack.example:4021' }
  hpa-2: { <<: *hpa, port: 'tcp://rack.example:4022' }
  hpa-3: { <<: *hpa, port: 'tcp://rack.example:4023' }
  hpa-4: { <<: *hpa, port: 'tcp://rack.example:4024' }
  hpa-s: { <<: *hpa, port: 'tcp://rack.example:4025' }

antennas:
  dish:
    rotator: drive
    receiver: beacon
    diameterM: 9
    frequencyMHz: 11700
    lockThresholdDbm: -95
    azimuth: { minDeg: 90, maxDeg: 270, speedDegS: 0.5 }
    elevation: { minDeg: 5, maxDeg: 90, speedDegS: 0.5 }
    polarisation: { minDeg: -95, maxDeg: 95 }
    stow: { azDeg: 180, elDeg: 90 }
    windStow: { input: wind.windSpeedMS, stowAboveMS: 25, resumeBelowMS: 18 }

# Two carriers share each amplifier. A chain takes the keys of the one that `<<` names.
chains:
  news: &first
    antenna: dish
    polarisation: horizontal
    modem: modem-1
    converter: up-1
    amplifier: hpa-1
    permit: { relay: io.relay1, pulse: io.pulse1Ms }
    feedLossDb: 1
    minElevationDeg: 10
    limits: { fromMHz: 14000, toMHz: 14500, maxEirpDbw: 72 }
    interlocks: { converter-fault: { graceS: 30 }, modem-fault: { graceS: 30, resume: true } }
    externalInterlocks: { hub-hatch: io.input4 }
  sport: { <<: *first, modem: modem-2, converter: up-2 }
  radio: &second
    <<: *first
    modem: modem-3
    converter: up-3
    amplifier: hpa-2
    permit: { relay: io.relay2, pulse: io.pulse2Ms }
  data: { <<: *second, modem: modem-4, converter: up-4 }
  films: &third
    <<: *first
    polarisation: vertical
    modem: modem-5
    converter: up-5
    amplifier: hpa-3
    permit: { relay: io.relay3, pulse: io.pulse3Ms }
  music: { <<: *third, modem: modem-6, converter: up-6 }
  voice: &fourth
    <<: *first
    polarisation: vertical
    modem: modem-7
    converter: up-7
    amplifier: hpa-4
    permit: { relay: io.relay4, pulse: io.pulse4Ms }
  events: { <<: *fourth, modem: modem-8, converter: up-8 }

amplifiers:
  hpa-1: { saturatedPowerDbm: 53, minBackOffDb: 4 }
  hpa-2: { saturatedPowerDbm: 53, minBackOffDb: 4 }
  hpa-3: { saturatedPowerDbm: 53, minBackOffDb: 4 }
  hpa-4: { saturatedPowerDbm: 53, minBackOffDb: 4 }

combiners:
  sum-h: { inputs: [hpa-1, hpa-2] }
  sum-v: { inputs: [hpa-3, hpa-4] }

lnbs:
  lnb-h: { type: ku-10750, power: supply-h.powered, current: supply-h.currentMa }
  lnb-v: { type: ku-10750, power: supply-v.powered, current: supply-v.currentMa }
  lnb-s: { type: ku-10750, power: supply-s.powered, current: supply-s.currentMa }

downlinks:
  down-h: { antenna: dish, polarisation: horizontal, lnb: lnb-h, receiver: beacon }
  down-v: { antenna: dish, polarisation: vertical, lnb: lnb-v }

# The higher priority wins a spare.
redundancy:
  hpas:
    spare: hpa-s
    spareObeysPermit: true
    units:
      hpa-1:
        priority: 4
        switch:
          {
            toMain: hpa-io.relay1,
            toStandby: hpa-io.relay2,
            atMain: hpa-io.input1,
            atStandby: hpa-io.input2,
          }
      hpa-2:
        priority: 3
        switch:
          {
            toMain: hpa-io.relay3,
            toStandby: hpa-io.relay4,
            atMain: hpa-io.input3,
            atStandby: hpa-io.input4,
          }
      hpa-3:
        priority: 2
        switch:
          {
            toMain: hpa-io.relay5,
            toStandby: hpa-io.relay6,
            atMain: hpa-io.input5,
            atStandby: hpa-io.input6,
          }
      hpa-4:
        priority: 1
        switch:
          {
            toMain: hpa-io.relay7,
            toStandby: hpa-io.relay8,
            atMain: hpa-io.input7,
            atStandby: hpa-io.input8,
          }
  converters:
    spare: up-s
    faultDelayS: 1
    units:
      up-1:
        priority: 2
        switch:
          {
            toMain: up-io-1.relay1,
            toStandby: up-io-1.relay2,
            atMain: up-io-1.input1,
            atStandby: up-io-1.input2,
          }
      up-2:
        priority: 2
        switch:
          {
            toMain: up-io-1.relay3,
            toStandby: up-io-1.relay4,
            atMain: up-io-1.input3,
            atStandby: up-io-1.input4,
          }
      up-3:
        switch:
          {
            toMain: up-io-1.relay5,
            toStandby: up-io-1.relay6,
            atMain: up-io-1.input5,
            atStandby: up-io-1.input6,
          }
      up-4:
        switch:
          {
            toMain: up-io-1.relay7,
            toStandby: up-io-1.relay8,
            atMain: up-io-1.input7,
            atStandby: up-io-1.input8,
          }
      up-5:
        switch:
          {
            toMain: up-io-2.relay1,
            toStandby: up-io-2.relay2,
            atMain: up-io-2.input1,
            atStandby: up-io-2.input2,
          }
      up-6:
        switch:
          {
            toMain: up-io-2.relay3,
            toStandby: up-io-2.relay4,
            atMain: up-io-2.input3,
            atStandby: up-io-2.input4,
          }
      up-7:
        switch:
          {
            toMain: up-io-2.relay5,
            toStandby: up-io-2.relay6,
            atMain: up-io-2.input5,
            atStandby: up-io-2.input6,
          }
      up-8:
        switch:
          {
            toMain: up-io-2.relay7,
            toStandby: up-io-2.relay8,
            atMain: up-io-2.input7,
            atStandby: up-io-2.input8,
          }
  lnbs:
    spare: lnb-s
    returnAfterS: 600
    units:
      lnb-h:
        priority: 2
        switch: { toMain: io.relay5, toStandby: io.relay6, atMain: io.input5, atStandby: io.input6 }
      lnb-v:
        switch: { toMain: io.relay7, toStandby: io.relay8, atMain: io.input7, atStandby: io.input8 }

site:
  emergencyStop: not io.input3 # a normally closed loop, so a broken wire stops too

targets:
  east-16:
    geoLongitudeDeg: 16
    beacon: { frequencyMHz: 11701, polarisation: horizontal, clearSkyDbm: -80 }
    limits: { maxEirpDbw: 70 }

# What can be booked by name.
services:
  match:
    name: Match day
    antenna: dish
    target: east-16
    mode: monopulse
    carriers: { events: { frequencyMHz: 14400, eirpDbw: 66 } }
