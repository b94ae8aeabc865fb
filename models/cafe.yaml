# A morning in a café. Customers queue at the tap of an urn, and each cup drawn lets in cold water.
# A thermostat switches the heater. Nobody is served while the water is too cool, so a rush cools the
# urn, the cool urn stops the queue, and the queue is still there when the water is hot again.
#
# It shows a queue, a state machine and a differential equation acting on each other.
# Try --set power=4, or --replications 100.
name: cafe
description: A queue, a thermostat and the temperature of an urn, acting on each other
params:
  room: 20     # °C, also that of the cold water
  power: 2.8   # °C a minute from the heater
  loss: 0.008  # the part of its heat that the urn loses in a minute
  cup: 0.05    # the part of the urn that one cup takes
  gap: 1.6     # minutes between customers
vars: {T: 95}
fsa:
  states:
    resting:
      equations: T' = loss*(room - T)
      transitions: [{when: T <= 92, to: heating}]
    heating:
      equations: T' = power + loss*(room - T)
      transitions: [{when: T >= 98, to: resting}]
network:
  customers: {type: source, every: exponential(gap), to: tap}
  tap:
    type: server
    open: T >= 88
    service: uniform(0.4, 0.8)
    done: T -= cup*(T - room)
run: {until: 120}
measures:
  wait: tap.wait.mean
  duty: heating.share
  coolest: T.min
units: {time: min, T: °C, wait: min, coolest: °C}
plots:
  - {y: T, title: Water in the urn}
  - {y: tap.waiting, title: Queue at the tap, ylabel: customers}
  - {states: cafe}
  - {histogram: tap.wait, title: Time in the queue}
