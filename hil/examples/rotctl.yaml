# For rotctl-tracker.sh, which cannot search and so starts inside the main lobe.
version: 1
extends: drift
description: An outside controller must peak a 4° beam that starts half a beamwidth off.
durationS: 50
plant:
  satellites:
    bird: { startErrorHpbw: 0.5 }
  devices:
    rotor: { serve: pty }
    beacon: { serve: 'tcp://127.0.0.1:0' }
score: { fromS: 25 }
expect: { rmsErrorHpbwPct: { max: 25 } }
