# A Ku-band carrier from a 2.4 m dish, through a geostationary transponder, to a 1.2 m dish.
# boresight link budget config/link-budget.yaml
version: 1

uplink:
  frequencyMHz: 14250
  rangeKm: 38250
  atmosphericLossDb: 0.3
  transmitter:
    powerW: 16
    backOffDb: 3
    feedLossDb: 0.8
    diameterM: 2.4
    efficiency: 0.65
    pointingErrorDeg: 0.06
  receiver:
    gOverTDbK: 4

downlink:
  frequencyMHz: 11700
  rangeKm: 38900
  atmosphericLossDb: 0.2
  rainLossDb: 2
  polarisationErrorDeg: 3
  transmitter:
    eirpDbw: 50
    backOffDb: 14 # this carrier's share of the transponder
  receiver:
    diameterM: 1.2
    efficiency: 0.65
    surfaceRmsMm: 0.4
    pointingErrorDeg: 0.15
    antennaTemperatureK: 35
    feedLossDb: 0.2
    stages:
      - { name: LNB, gainDb: 58, noiseFigureDb: 0.8 }
      - { name: cable, lossDb: 12 }
      - { name: modem, noiseFigureDb: 10 }

carrier:
  bitRateBps: 2048000
  requiredEbN0Db: 4.5
  implementationLossDb: 0.5
