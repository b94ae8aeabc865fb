# The logistic map: a population that breeds once a generation, and starves when it is crowded.
#
# Two populations start one part in a million apart. At r = 3.9 the gap between them grows until they
# have nothing in common. `exponent` estimates the rate of that growth; above 0 means chaos.
#
# It shows difference equations. Try --set r=2.8 (a steady state) and --set r=3.5 (a cycle of four).
name: logistic
description: A difference equation in which a tiny gap grows into chaos
params: {r: 3.9}
vars: {x: 0.2, twin: 0.2000002}
units: {time: generations}
equations: |
  x[k+1] = r*x[k]*(1 - x[k])
  twin[k+1] = r*twin[k]*(1 - twin[k])
  stretch[k] = log(abs(r*(1 - 2*x[k])))
run: {until: 60}
measures: {exponent: stretch.mean}
plots:
  - {y: [x, twin]}
  - {y: abs(x - twin), log: true}
