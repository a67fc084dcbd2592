#!/usr/bin/env bash
# A step tracker that shares nothing with Boresight: Hamlib's rotctl moves the dish, and awk does
# the sums. To score it against the plant, from this folder:
#
#   boresight hil rotctl.yaml -- bash rotctl-tracker.sh
set -euo pipefail
export LC_ALL=C

beamwidth=4
step=0.6
receiver=${BORESIGHT_PORT_BEACON#tcp://}

rotor() { rotctl -m 202 -r "$BORESIGHT_PORT_ROTOR" -s 9600 -C min_az=0,max_az=450 "$@"; }
calc() { awk "BEGIN { printf \"%.2f\", $1 }"; }

# The mean of five fresh levels, once the dish has settled at azimuth $1 and elevation $2.
level_at() {
  rotor P "$1" "$2"
  sleep 0.8
  head -n 5 <"/dev/tcp/${receiver%:*}/${receiver##*:}" | awk '{ sum += $1 } END { print sum / NR }'
}

# Near the peak the loss is 12 (offset / beamwidth)^2 dB, so two levels give the offset.
offset() { calc "(($1) - ($2)) * $beamwidth^2 / (48 * $step)"; }

position=$(rotor p)
read -r az el <<<"${position//$'\n'/ }"
while true; do
  stretch=$(calc "1 / cos($el * 3.14159 / 180)")
  right=$(level_at "$(calc "$az + $step * $stretch")" "$el")
  left=$(level_at "$(calc "$az - $step * $stretch")" "$el")
  az=$(calc "$az + 0.7 * $stretch * $(offset "$right" "$left")")
  up=$(level_at "$az" "$(calc "$el + $step")")
  down=$(level_at "$az" "$(calc "$el - $step")")
  el=$(calc "$el + 0.7 * $(offset "$up" "$down")")
  rotor P "$az" "$el"
  echo "peak at $az $el"
  sleep 3
done
