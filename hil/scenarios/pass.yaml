version: 1
extends: drift
description: A 4° beam joins a low-orbit pass that is already under way, from a TLE file.
durationS: 240
mode: program
station:
  antennas:
    dish: { stow: { azDeg: 180, elDeg: 20 } }
plant:
  satellites:
    bird: { orbit: pass, maxElDeg: [30, 60], risesAtS: -200, known: elements }
score: { fromS: 60 }
expect: { peakErrorDeg: { max: 0.5 } }
