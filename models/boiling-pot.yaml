# A pot of water on a stove, after the example of P. A. Fishwick and B. P. Zeigler; the constants are
# ours. A cook turns the knob on and off. With it on, the water heats and then boils, which lowers the
# water and raises the foam; with it off, the water cools and the foam sinks. Whatever the phase, the
# pot may boil over or boil dry.
#
# It shows three levels of machine, and transitions at the top that cut short whatever is going on
# inside. Try --set rim=9, or --set rim=20.
name: boiling-pot
description: Three levels of machine for a pot that heats, boils, and boils over or dry
params:
  room: 20  # °C
  rim: 12   # cm
vars: {T: room, water: 6, foam: 0}
signals: [turn]
events:
  - {name: cook, at: [1, 4, 6, 13, 17], do: emit(turn)}
equations: top = water + foam
fsa:
  states:
    cooking:
      transitions:
        - {when: top >= rim, to: boiled_over}
        - {when: water <= 0, to: dry}
      fsa:
        states:
          off:
            equations: |
              T' = 0.08*(room - T)
              foam' = -0.9*foam
            transitions: [{on: turn, to: on}]
          on:
            transitions: [{on: turn, to: off}]
            fsa:
              states:
                heating:
                  equations: |
                    T' = 0.15*(160 - T)
                    foam' = -0.9*foam
                  transitions: [{when: T >= 100, to: boiling}]
                boiling:
                  equations: |
                    water' = -0.25
                    foam' = 1.5 - 0.05*foam
    boiled_over:
    dry:
run: {until: 45, stop: not active(cooking)}
measures: {boiled: cooking.on.boiling.time}
units: {time: min, T: °C, water: cm, top: cm, foam: cm, boiled: min}
plots:
  - {y: T, title: Temperature}
  - {y: [water, top, rim], title: "The water, and the top of the foam", ylabel: cm}
  - {states: cooking}
