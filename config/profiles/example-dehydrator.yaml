# An invented device that shows the keys of a line profile. Copy it as a start for your own.
version: 1
protocol: line
summary: A waveguide dehydrator
requestEnd: "\r"
refusal: 'ERR {*}'
queries:
  - { send: '#{address} STAT?', reply: 'P={pressureKPa},RUN={pumping},M={mode},{*}' }
  - { send: '#{address} SP?', reply: 'SP={setPointKPa}' }
points:
  pressureKPa: { label: Pressure, unit: kPa, scale: 0.1 }
  pumping: { type: boolean, whenTrue: 'Y', whenFalse: 'N' }
  mode:
    type: text
    names: { A: automatic, S: standby }
    set: { send: '#{address} M {value}', reply: OK }
  setPointKPa:
    label: Set-point
    unit: kPa
    min: 1
    max: 6
    decimals: 1
    set: { send: '#{address} SP {value}', reply: OK }
