# An epidemic in a town of 100,000. The infection spreads by differential equations. A few of the sick
# need a bed, and arrive at the hospital one by one; those who find none for two days are sent away.
# The town locks down when most beds are taken, and opens when they have emptied and three weeks have passed.
#
# It shows a loop through three formalisms: the equations set the rate of a source, the queue drives
# a state machine, and the machine changes the equations. The constants are made up.
# Try --set alarm=2, for a town that never locks down.
name: epidemic
description: An epidemic whose hospital queue drives a lockdown
params:
  people: 100000
  recovery: 1/7  # a day
  severe: 0.02   # the part of the sick who need a bed
  beds: 60
  alarm: 0.6     # the part of the beds at which the town locks down
vars: {S: people - I, I: 20, contact: 0}
equations: |
  infections = contact*S*I/people
  S' = -infections
  I' = infections - recovery*I
network:
  sick: {type: source, rate: severe*recovery*I, to: hospital}
  hospital: {type: server, servers: beds, service: "gamma(4, 2)", patience: 2}
fsa:
  states:
    open:
      enter: contact = 0.3
      transitions: [{when: hospital.busy >= alarm*beds, to: lockdown}]
    lockdown:
      enter: contact = 0.08
      vars: {days: 0}
      equations: days' = 1
      transitions: [{when: days >= 21 and hospital.busy <= 0.2*beds, to: open}]
run: {until: 365}
measures:
  sent_away: hospital.reneged
  locked: lockdown.time
  infected: 1 - S/people
units: {time: days, I: people, locked: days}
plots:
  - {y: I, title: Infectious}
  - {y: [hospital.busy, hospital.waiting, beds], title: The hospital, ylabel: patients}
  - {states: epidemic}
