extends: teleport
description: Power control through a 12 dB fade of the beacon, up to an EIRP limit.
durationS: 2400

station:
  devices:
    hpa: { driver: comtech, baud: 38400 }
  chains:
    uplink:
      antenna: dish
      amplifier: hpa
      frequencyMHz: 14250
      feedLossDb: 1
      powerControl:
        { clearSkyAttenuationDb: 19, maxBoostDb: 18, saturatedPowerDbm: 53, maxEirpDbw: 75 }
  targets:
    bird: { beacon: { frequencyMHz: 11700, clearSkyDbm: -80 } }

score: { fromS: 600 }

events:
  - { atS: 500, type: command, command: { type: transmit, chain: uplink, on: true } }
  - { atS: 900, type: fade, depthDb: 12, durationS: 1200 }
  - { atS: 1500, type: check, alarm: uplink.power-limit, equals: true }
  - { atS: 2300, type: check, point: chains.uplink.powerControl.boostDb, max: 1 }

expect:
  uplinkErrorRmsDb: { max: 1 }
  # 75 dBW through this dish and feed
  peakOutputDbm: { max: 45.7 }
  radiatedS: { min: 1890 }
