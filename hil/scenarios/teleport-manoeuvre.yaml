version: 1
extends: teleport
description: The teleport's satellite makes an unannounced burn during the scored second day.
mode: intelligent
plant:
  satellites:
    bird:
      manoeuvre: { afterS: 108000, driftDegDay: 0.05, inclinationDeg: -0.05 }
expect:
  rmsErrorHpbwPct: { max: 6 }
  lockedFraction: { min: 1 }
