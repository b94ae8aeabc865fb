# An epidemic in a village of 400, from three cases. Each meeting of a sick and a susceptible person
# may pass it on, and those who recover are immune. It ends when nobody is sick.
#
# It shows mass-action rates in a Petri net. Unlike the differential equations of the same name, it
# sometimes dies out at once. Compare
#   simpack run sir --replications 1000
#   simpack analyze sir               the exact mean size and length, over 80,000 markings
name: sir
description: An SIR epidemic as a stochastic Petri net
params:
  people: 400
  cases: 3
  R0: 2.5     # infections by one case while all are susceptible
  illness: 6  # days
petri:
  places: {S: people - cases, I: cases, R: 0}
  transitions:
    infect:  {in: [S, I], out: {I: 2}, rate: R0/illness*S*I/people}
    recover: {in: I, out: R, rate: I/illness}
measures:
  attack_rate: R/people
  fizzles: R < people/10
  length: t
units: {time: day, length: day}
plots:
  - {y: [S, I, R], title: "Susceptible, infected and recovered", ylabel: people}
