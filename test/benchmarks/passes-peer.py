"""Passes by Skyfield or PyEphem: passes-peer.py PEER FILE LAT LON ALT_M FROM_UNIX_S HOURS.

Prints [[sat, aos, los], ...] in Unix seconds, for the passes that rise and set within the time.
"""
import json
import sys
from datetime import datetime, timezone

peer, path = sys.argv[1:3]
latitude, longitude, altitude, start, hours = map(float, sys.argv[3:8])
end = start + 3600 * hours
lines = open(path).read().splitlines()
sets = list(zip(lines[0::2], lines[1::2]))


def skyfield():
    from skyfield.api import EarthSatellite, load, wgs84

    scale = load.timescale(builtin=True)
    site = wgs84.latlon(latitude, longitude, altitude)
    first, last = (scale.from_datetime(datetime.fromtimestamp(t, timezone.utc)) for t in (start, end))
    for one, two in sets:
        times, events = EarthSatellite(one, two, ts=scale).find_events(site, first, last, 0.0)
        aos = None
        for tt, event in zip(times.tt, events):
            time = start + (tt - first.tt) * 86400
            if event == 0:
                aos = time
            elif event == 2 and aos:
                yield int(one[2:7]), aos, time


def pyephem():
    import ephem

    unix_epoch = ephem.Date("1970/1/1")
    site = ephem.Observer()
    site.lat, site.lon, site.elevation, site.pressure = str(latitude), str(longitude), altitude, 0
    for one, two in sets:
        body = ephem.readtle("sat", one, two)
        time = start
        while time < end:
            site.date = unix_epoch + time / 86400
            try:
                rise, _, _, _, fall, _ = site.next_pass(body)
            except (ValueError, RuntimeError):
                break
            if rise is None or fall is None:
                break
            aos, los = (rise - unix_epoch) * 86400, (fall - unix_epoch) * 86400
            if los < end:
                yield int(one[2:7]), aos, los
            time = max(time, los) + 60


print(json.dumps(list({"skyfield": skyfield, "pyephem": pyephem}[peer]())))
