# An imaginary device, to copy from. docs/profile-roles.md explains it.
version: 1
protocol: line
summary: A two-axis positioner
checksum: { type: xor, skipFirst: 1, skipLast: 1 }
refusal: '$ERR*{checksum}'
queries:
  - { send: '$POS*{checksum}', reply: '$P{azimuth:7}{elevation:7},{alarm}*{checksum}' }
commands:
  - { send: '$GO{azTarget:6}{elTarget:6}*{checksum}', reply: '$OK*{checksum}' }
points:
  azimuth: { decimals: 2 }
  elevation: { decimals: 2 }
  alarm: { type: text, names: { N: none, L: limit switch, M: motor overload } }
  azTarget: { min: 0, max: 450, decimals: 2 }
  elTarget: { min: 0, max: 90, decimals: 2 }
  halt: { type: action, set: { send: '$HALT*{checksum}', reply: '$OK*{checksum}' } }
  clear: { type: action, set: { send: '$CLR*{checksum}', reply: '$OK*{checksum}' } }
roles:
  rotator:
    azDeg: azimuth
    elDeg: elevation
    driveFault: { point: alarm, isNot: none }
    azSetDeg: azTarget
    elSetDeg: elTarget
    stop: halt
    reset: clear
