# A real rotator against a simulated beacon. THIS MOVES THE ROTATOR. Set its driver, port, limits
# and speeds first, and put the satellite where the dish is free to go. Then:
#
#   boresight sim real-drive.yaml --real-time --report real-drive.html
version: 1
extends: drift
description: A real drive step-tracks a simulated beacon.
station:
  devices:
    rotor: { driver: easycomm2, port: /dev/ttyUSB0, baud: 9600 }
  antennas:
    dish:
      azimuth: { minDeg: 150, maxDeg: 210, speedDegS: 6 }
      elevation: { minDeg: 10, maxDeg: 60, speedDegS: 3 }
      stow: null
plant:
  satellites:
    bird: { azDeg: 180, elDeg: 34 }
  devices:
    rotor: { real: true }
expect: { rmsErrorHpbwPct: { max: 15 } }
