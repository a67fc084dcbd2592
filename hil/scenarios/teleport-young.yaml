version: 1
extends: teleport
description: One hour of learning at the teleport, then a scored half hour with no beacon.
durationS: 5400
mode: intelligent
score: { fromS: 3600 }
events:
  - { atS: 3600, type: outage }
expect: { rmsErrorHpbwPct: { max: 15 } }
