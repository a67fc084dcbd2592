# Short enough to run in real time: boresight hil x-y-rotator
# The plant's `azimuth` and `elevation` are the rotator's first and second axis: here X and Y.
version: 1
description: A 2° beam on an X-Y pedestal with an EasyComm II controller follows a pass through the zenith.
durationS: 180
mode: program

station:
  station: { id: bench, latitudeDeg: 48.73, longitudeDeg: 21.25, altitudeM: 210 }
  devices:
    rotor: { driver: easycomm2 }
  antennas:
    dish:
      rotator: rotor
      beamwidthDeg: 2
      geometry: x-y
      x: { minDeg: 0, maxDeg: 180, offsetDeg: -90, speedDegS: 4 }
      y: { minDeg: 0, maxDeg: 180, offsetDeg: -90, speedDegS: 4 }
      stow: { azDeg: 0, elDeg: 90 }

plant:
  satellites:
    bird: { orbit: pass, altitudeKm: 420, maxElDeg: [88, 90], risesAtS: -210, known: elements }
  antennas:
    dish:
      azimuth: &drive { encoderStepDeg: 0.1, startDeg: 90 }
      elevation: *drive

score: { fromS: 60 }

expect:
  peakErrorDeg: { max: 0.3 }

variants:
  xsye:
    station: { antennas: { dish: { orientation: xsye } } }
  heavy:
    plant:
      antennas:
        dish:
          azimuth: &heavy { speedDegS: 2, accelerationDegS2: 1 }
          elevation: *heavy
  # It misses 0.3°: readings are newer than they seem, which hides that much of the lag.
  late:
    expect: { peakErrorDeg: { max: 0.4 } }
    events: [{ atS: 0, type: delay, device: rotor, of: requests, byMs: 250, durationS: 180 }]
  late-replies:
    plant: { devices: { rotor: { answerMs: 150 } } }
  relays:
    plant:
      antennas:
        dish:
          azimuth: &relays { deadBandDeg: 0.15, backlashDeg: 0.05 }
          elevation: *relays
  # It misses 0.3°: the target moves 0.6° from one set-point to the next.
  slow-line:
    expect: { peakErrorDeg: { max: 0.4 } }
    station: { devices: { rotor: { baud: 1200 } } }
  ringing:
    plant:
      antennas:
        dish:
          azimuth: &ringing { overshootPct: 20, loopHz: 0.3 }
          elevation: *ringing
