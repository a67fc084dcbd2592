extends: drift
description: A 4° beam on gears with 0.5° of play, which the sensors on the motors cannot see.
durationS: 320

plant:
  antennas:
    dish:
      azimuth: { backlashDeg: 0.5, sensorOn: motor }
      elevation: { backlashDeg: 0.5, sensorOn: motor }

score: { fromS: 200 }

expect:
  mainLobeS: { max: 180 }
  rmsErrorHpbwPct: { max: 12 }
