version: 1
extends: teleport
description: The teleport in bad weather; each day brings three 12 dB fades and a half-hour outage.
mode: intelligent

plant:
  antennas:
    dish: { scintillationDb: 0.5 }

# The seed places each event within its own quarter of the day.
events:
  - { atS: [3600, 20400], everyS: 86400, type: fade, depthDb: 12, durationS: 1200 }
  - { atS: [21600, 42000], everyS: 86400, type: fade, depthDb: 12, durationS: 1200 }
  - { atS: [43200, 63000], everyS: 86400, type: outage, durationS: 1800 }
  - { atS: [64800, 85200], everyS: 86400, type: fade, depthDb: 12, durationS: 1200 }

variants:
  intelligent:
    expect: { rmsErrorHpbwPct: { max: 5 } }
  step:
    expect: { relockS: { max: 300 } }
