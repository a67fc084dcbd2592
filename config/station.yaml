# One dish with a rotator and a beacon receiver. Copy it, set the site and the ports, then:
#   boresight check -c station.yaml
#   boresight run -c station.yaml
version: 1
station: { id: kosice, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
dataDir: ./data

devices:
  rotor: { driver: easycomm2, port: /dev/ttyUSB0, baud: 9600 }
  beacon: { driver: level-line, port: 'tcp://127.0.0.1:4001' }

antennas:
  dish:
    rotator: rotor
    receiver: beacon
    diameterM: 1.2
    frequencyMHz: 4200
    lockThresholdDbm: -95
    azimuth: { minDeg: 0, maxDeg: 450, speedDegS: 6 }
    elevation: { minDeg: 0, maxDeg: 90, speedDegS: 3 }
    stow: { azDeg: 180, elDeg: 90 }

targets:
  astra: { geoLongitudeDeg: 19.2 }
  tower: { azDeg: 120, elDeg: 3 }
  sun: { body: sun }

limits:
  weak-beacon: { point: antennas.dish.levelDbm, low: -90, deadBand: 1, delayS: 60 }
