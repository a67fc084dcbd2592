version: 1
extends: teleport
description: Two days of learning at the teleport, then a scored day with no beacon.
durationS: 259200
mode: intelligent
score: { fromS: 172800 }
events:
  - { atS: 172800, type: outage }
expect: { rmsErrorHpbwPct: { max: 8 } }
