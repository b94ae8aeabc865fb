# Hares and lynxes, by the equations of Lotka and Volterra.
#
# Hares breed and are eaten; lynxes breed as they eat, and die. Both numbers cycle for ever, the lynxes
# behind the hares. Over whole cycles the means are death/growth hares and birth/hunting lynxes.
#
# It shows a phase plot, statistics over time, and a check on the solver: the quantity `invariant`
# never changes along a true solution, so `drift` is the error.
name: predator-prey
description: Two populations that chase each other round a closed cycle
params: {birth: 0.6, hunting: 0.03, growth: 0.02, death: 0.8}
vars: {hares: 30, lynxes: 4}
units: {time: years, hares: thousands, lynxes: thousands}
equations: |
  hares' = birth*hares - hunting*hares*lynxes
  lynxes' = growth*hares*lynxes - death*lynxes
  invariant = growth*hares - death*log(hares) + hunting*lynxes - birth*log(lynxes)
run: {until: 50}
measures:
  most_hares: hares.max
  mean_hares: hares.mean
  drift: invariant.max - invariant.min
plots:
  - {y: [hares, lynxes]}
  - {x: hares, y: lynxes}
