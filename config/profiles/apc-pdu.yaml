# An outlet's state is 1 for off and 2 for on, but its command is 1 for on and 2 for off.
version: 1
protocol: snmp
summary: An APC switched rack power strip, with up to 24 outlets
pollMs: 2000
points:
  currentA:
    { label: Current, oid: 1.3.6.1.4.1.318.1.1.26.6.3.1.5.1, unit: A, scale: 0.1, unknown: -1 }
  powerKW:
    { label: Power, oid: 1.3.6.1.4.1.318.1.1.26.4.3.1.5.1, unit: kW, scale: 0.01, unknown: -1 }
  outlet1:
    label: Outlet 1
    <<: &state { whenTrue: 2, whenFalse: 1 }
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.1
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.1, whenTrue: 1, whenFalse: 2 }
  outlet2:
    label: Outlet 2
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.2
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.2, whenTrue: 1, whenFalse: 2 }
  outlet3:
    label: Outlet 3
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.3
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.3, whenTrue: 1, whenFalse: 2 }
  outlet4:
    label: Outlet 4
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.4
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.4, whenTrue: 1, whenFalse: 2 }
  outlet5:
    label: Outlet 5
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.5
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.5, whenTrue: 1, whenFalse: 2 }
  outlet6:
    label: Outlet 6
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.6
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.6, whenTrue: 1, whenFalse: 2 }
  outlet7:
    label: Outlet 7
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.7
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.7, whenTrue: 1, whenFalse: 2 }
  outlet8:
    label: Outlet 8
    <<: *state
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.8
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.8, whenTrue: 1, whenFalse: 2 }
  outlet9:
    label: Outlet 9
    <<: &further { whenTrue: 2, whenFalse: 1, optional: true }
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.9
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.9, whenTrue: 1, whenFalse: 2 }
  outlet10:
    label: Outlet 10
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.10
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.10, whenTrue: 1, whenFalse: 2 }
  outlet11:
    label: Outlet 11
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.11
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.11, whenTrue: 1, whenFalse: 2 }
  outlet12:
    label: Outlet 12
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.12
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.12, whenTrue: 1, whenFalse: 2 }
  outlet13:
    label: Outlet 13
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.13
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.13, whenTrue: 1, whenFalse: 2 }
  outlet14:
    label: Outlet 14
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.14
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.14, whenTrue: 1, whenFalse: 2 }
  outlet15:
    label: Outlet 15
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.15
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.15, whenTrue: 1, whenFalse: 2 }
  outlet16:
    label: Outlet 16
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.16
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.16, whenTrue: 1, whenFalse: 2 }
  outlet17:
    label: Outlet 17
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.17
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.17, whenTrue: 1, whenFalse: 2 }
  outlet18:
    label: Outlet 18
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.18
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.18, whenTrue: 1, whenFalse: 2 }
  outlet19:
    label: Outlet 19
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.19
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.19, whenTrue: 1, whenFalse: 2 }
  outlet20:
    label: Outlet 20
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.20
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.20, whenTrue: 1, whenFalse: 2 }
  outlet21:
    label: Outlet 21
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.21
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.21, whenTrue: 1, whenFalse: 2 }
  outlet22:
    label: Outlet 22
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.22
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.22, whenTrue: 1, whenFalse: 2 }
  outlet23:
    label: Outlet 23
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.23
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.23, whenTrue: 1, whenFalse: 2 }
  outlet24:
    label: Outlet 24
    <<: *further
    oid: 1.3.6.1.4.1.318.1.1.26.9.2.3.1.5.24
    set: { oid: 1.3.6.1.4.1.318.1.1.26.9.2.4.1.5.24, whenTrue: 1, whenFalse: 2 }
