version: 1
extends: teleport
description: The teleport starts one to three beamwidths off its satellite.
durationS: 600
mode: step
plant:
  satellites:
    bird: { startErrorHpbw: [1, 3] }
score: { fromS: 300 }
expect: { mainLobeS: { max: 180 } }
