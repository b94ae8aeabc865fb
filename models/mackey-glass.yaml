# The equation of Mackey and Glass for the density of cells in the blood.
#
# Cells die at a steady rate, but new ones arrive in answer to the density of `lag` days ago. With a
# short lag the density settles; with a longer one it cycles; from about 17 days it never repeats.
#
# It shows delay(), a history, and a plot of a value against its own past. Try --set lag=4 and --set lag=10.
name: mackey-glass
description: A delay equation that turns chaotic as its lag grows
params: {production: 0.2, decay: 0.1, lag: 17}
vars: {density: 1.2}
units: {time: days}
history: {density: 1.2}
equations: |
  earlier = delay(density, lag)
  density' = production*earlier/(1 + earlier^10) - decay*density
run: {until: 1000}
plots:
  - {y: density}
  - {x: earlier, y: density}
