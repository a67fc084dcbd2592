version: 1
extends: drift
description: A 4° beam starts on its first sidelobe, which is above the lock threshold.
mode: conical
plant:
  satellites:
    bird: { startErrorHpbw: 1.59 }
score: { fromS: 240 }
expect:
  mainLobeS: { max: 180 }
  rmsErrorHpbwPct: { max: 12 }
