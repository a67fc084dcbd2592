# Several public drivers agree on this map. It has not been tried on a module.
version: 1
protocol: modbus
summary: Waveshare Modbus RTU IO 8CH
pollMs: 100
points:
  input1: { label: Input 1, table: discrete, register: 0 }
  input2: { label: Input 2, table: discrete, register: 1 }
  input3: { label: Input 3, table: discrete, register: 2 }
  input4: { label: Input 4, table: discrete, register: 3 }
  input5: { label: Input 5, table: discrete, register: 4 }
  input6: { label: Input 6, table: discrete, register: 5 }
  input7: { label: Input 7, table: discrete, register: 6 }
  input8: { label: Input 8, table: discrete, register: 7 }
  relay1: { label: Relay 1, table: coil, register: 0, access: read-write }
  relay2: { label: Relay 2, table: coil, register: 1, access: read-write }
  relay3: { label: Relay 3, table: coil, register: 2, access: read-write }
  relay4: { label: Relay 4, table: coil, register: 3, access: read-write }
  relay5: { label: Relay 5, table: coil, register: 4, access: read-write }
  relay6: { label: Relay 6, table: coil, register: 5, access: read-write }
  relay7: { label: Relay 7, table: coil, register: 6, access: read-write }
  relay8: { label: Relay 8, table: coil, register: 7, access: read-write }
  # Not standard Modbus: function 5 carries a time in steps of 100 ms.
  pulse1Ms: &pulse
    label: Pulse relay 1
    pulses: relay1
    table: coil
    register: 0x200
    access: write
    type: uint16
    scale: 100
    unit: ms
    min: 100
    max: 3276700
  pulse2Ms: { <<: *pulse, label: Pulse relay 2, pulses: relay2, register: 0x201 }
  pulse3Ms: { <<: *pulse, label: Pulse relay 3, pulses: relay3, register: 0x202 }
  pulse4Ms: { <<: *pulse, label: Pulse relay 4, pulses: relay4, register: 0x203 }
  pulse5Ms: { <<: *pulse, label: Pulse relay 5, pulses: relay5, register: 0x204 }
  pulse6Ms: { <<: *pulse, label: Pulse relay 6, pulses: relay6, register: 0x205 }
  pulse7Ms: { <<: *pulse, label: Pulse relay 7, pulses: relay7, register: 0x206 }
  pulse8Ms: { <<: *pulse, label: Pulse relay 8, pulses: relay8, register: 0x207 }
