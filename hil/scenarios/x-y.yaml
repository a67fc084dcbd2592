# The plant's `azimuth` and `elevation` are the rotator's first and second axis: here X and Y.
version: 1
extends: leo
description: The dish of leo on an X-Y pedestal, which has no hole at the zenith.

station:
  antennas:
    dish:
      geometry: x-y
      azimuth: null
      elevation: null
      x: { minDeg: -90, maxDeg: 90, speedDegS: 3 }
      y: { minDeg: -90, maxDeg: 90, speedDegS: 3 }

plant:
  satellites:
    bird: { maxElDeg: [20, 90] }

expect:
  lockedFraction: { min: 1 }

variants:
  intelligent:
    expect: { rmsErrorHpbwPct: { max: 12 } }
  monopulse:
    expect: { rmsErrorHpbwPct: { max: 5 } }
  monopulse-phase:
    expect: { rmsErrorHpbwPct: { max: 5 } }
  zenith:
    plant: { satellites: { bird: { maxElDeg: [88, 90] } } }
    expect: { rmsErrorHpbwPct: { max: 12 } }
  xsye:
    station: { antennas: { dish: { orientation: xsye } } }
    expect: { rmsErrorHpbwPct: { max: 12 } }
