# The Lorenz system, in the form and with the constants of section 4 of P. A. Fishwick's paper on SimPack.
#
# Three equations for a fluid heated from below never settle and never repeat. The path circles one
# wing of the attractor some number of times, then crosses to the other.
#
# It shows plain differential equations and a phase plot. Try --set lambda=12, where the path settles.
name: lorenz
description: Three differential equations with a chaotic attractor
params: {sigma: 10, lambda: 24, b: 2}
vars: {x1: 1, x2: 1, x3: 1}
equations: |
  x1' = sigma*(x2 - x1)
  x2' = (1 + lambda - x3)*x1 - x2
  x3' = x1*x2 - b*x3
run: {until: 60}
plots:
  - {x: x2, y: x3}
