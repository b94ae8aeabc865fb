# Van der Pol's oscillator: a circuit that feeds small swings and damps large ones.
#
# From any start it settles on one cycle. With a large mu it creeps for a long time and then jumps,
# and the period tends to (3 - 2 ln 2)*mu.
#
# It shows a stiff equation that needs no setting, and a period measured by an event.
# Try --set mu=1 for a nearly round cycle, and --set mu=1000, which an explicit method can barely follow.
name: van-der-pol
description: A relaxation oscillator, as stiff as you like
params: {mu: 10}
vars: {x: 2, rose: 0, cycle: 0}
equations: x'' = mu*(1 - x^2)*x' - x
events:
  - {name: rising, when: x > 0, do: cycle = t - rose; rose = t}
run: {until: 20 + 6*mu}
measures: {amplitude: x.max}
plots:
  - {y: x}
  - {x: x, y: x'}
