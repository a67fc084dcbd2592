# The station of `boresight demo`.
version: 1
description: A Ku-band dish with a redundant uplink, and a Yagi that follows passes by schedule.
durationS: 180
mode: manual

station:
  station: { id: demo, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    drive: { driver: modbus-servo, baud: 115200 }
    beacon: { driver: modbus-receiver, baud: 115200, feed: monopulse-amplitude }
    hpa-a: { driver: comtech, baud: 38400 }
    hpa-b: { driver: comtech, baud: 38400 }
    upconverter: { driver: comtech-converter }
    io: { driver: waveshare-io }
    wind: { driver: sen0483 }
    rotor: { driver: gs232b }
  antennas:
    dish:
      rotator: drive
      receiver: beacon
      diameterM: 2.4
      frequencyMHz: 11700
      lockThresholdDbm: -95
      azimuth: { minDeg: 60, maxDeg: 300, speedDegS: 2 }
      elevation: { minDeg: 5, maxDeg: 90, speedDegS: 2 }
      stow: { azDeg: 180, elDeg: 88 }
      windStow: { input: wind.windSpeedMS, resumeAfterS: 20 }
    yagi:
      rotator: rotor
      beamwidthDeg: 30
      azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6.2 }
      elevation: { minDeg: 0, maxDeg: 180, speedDegS: 2.7 }
      stow: { azDeg: 180, elDeg: 0 }
      horizon:
        - { azDeg: 40, elDeg: 0 }
        - { azDeg: 70, elDeg: 9 }
        - { azDeg: 95, elDeg: 6 }
        - { azDeg: 120, elDeg: 0 }
  chains:
    uplink:
      antenna: dish
      converter: upconverter
      limits: { fromMHz: 14000, toMHz: 14500 }
      amplifier: hpa-a
      standby: hpa-b
      switch: { toMain: io.relay1, toStandby: io.relay2, atMain: io.input1, atStandby: io.input2 }
      permit: { relay: io.relay3, pulse: io.pulse3Ms }
      externalInterlocks: { radome-door: io.input4 }
      powerControl: { clearSkyAttenuationDb: 10, maxBoostDb: 8 }
  site:
    emergencyStop: not io.input3
  targets:
    relay: { beacon: { frequencyMHz: 11700, clearSkyDbm: -80 } }
    cubesat: { downlinkMHz: 437.5, uplinkMHz: 145.9 }
    weather: { downlinkMHz: 137.1 }
    sun: { body: sun }
    moon: { body: moon }
  services:
    news:
      name: News feed
      antenna: dish
      target: relay
      mode: step
      carriers: { uplink: { attenuationDb: 10 } }
  schedule:
    yagi:
      yieldS: 60
      targets:
        cubesat: { priority: 1 }
        weather: { minElevationDeg: 5 }

plant:
  devices:
    wind: { signals: { windSpeedMS: 4.2 } }
    upconverter: { signals: { frequencyMHz: 14250 } }
  satellites:
    relay: { orbit: geosynchronous, longitudeDeg: 16, inclinationDeg: 3, startErrorHpbw: 1 }
    cubesat: { orbit: pass, maxElDeg: 65, risesAtS: 90 }
    weather: { orbit: pass, altitudeKm: 850, maxElDeg: 40, risesAtS: 1500 }
  antennas:
    dish:
      azimuth: { accelerationDegS2: 2, encoderStepDeg: 0.005, backlashDeg: 0.01 }
      elevation: { accelerationDegS2: 2, encoderStepDeg: 0.005, backlashDeg: 0.01 }
      scintillationDb: 0.1
      windHpbwPct: 1
    yagi:
      azimuth: { encoderStepDeg: 1, startDeg: 180 }
      elevation: { encoderStepDeg: 1, startDeg: 0 }

events:
  - { type: command, command: { type: track, antenna: dish, target: relay, mode: step } }

score: { fromS: 60 }

expect:
  mainLobeS: { max: 60 }
  rmsErrorHpbwPct: { max: 15 }
