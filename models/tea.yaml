# Making a cup of tea: the three-level multimodel in section 5 of P. A. Fishwick's paper on SimPack.
#
# At the top, the kitchen is idle or making tea. Making tea is itself a machine: the water heats, the
# leaves steep, the cup cools. Each of those three phases has its own equations for the temperature T
# and the concentration C, and ends when its curve crosses a threshold.
#
# It shows a machine inside a state, equations inside that, and a phase graph coloured by state.
# The paper gives no constants; these are ours.
name: tea
description: A machine inside a machine, with equations in each phase of making tea
params:
  room: 20        # °C
  strength: 0.75  # the leaves come out at this part of the strongest possible brew
  drinkable: 60   # °C
  ordered: 1      # the time of the order
inputs:
  element: 160    # °C, where the kettle would take the water if it did not boil
vars: {T: room, C: 0}
signals: [order]
events:
  - {at: ordered, do: emit(order)}
fsa:
  states:
    idle:
      equations: T' = 0.06*(room - T)
      transitions: [{on: order, to: making}]
    making:
      enter: T = room; C = 0
      transitions: [{when: active(cooling) and T <= drinkable, to: idle}]
      fsa:
        states:
          heating:
            equations: T' = 0.22*(element - T)
            transitions: [{when: T >= 100, to: steeping}]
          steeping:
            equations: |
              T' = 0.035*(room - T)
              C' = 0.4*exp((T - 100)/40)*(1 - C)
            transitions: [{when: C >= strength, to: cooling}]
          cooling:
            equations: T' = 0.09*(room - T)
run: {until: 20}
measures:
  steeped: making.steeping.time
  ready_after: making.time
units: {time: min, T: °C, steeped: min, ready_after: min}
plots:
  - {y: T, title: Temperature}
  - {y: C, title: Concentration}
  - {states: tea}
  - {x: C, y: T, color: making, title: Phase graph}
