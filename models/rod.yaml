# Heat along a copper rod, 30 cm long and cut into cells. One end stands in a flame for five minutes;
# the other is free, and the whole rod loses a little heat to the air.
#
# It shows copies of one part that read their neighbours. The solver finds for itself that the
# equations are stiff and banded, so try --set n=3000.
name: rod
description: Heat flowing along a rod made of many copies of one cell
params:
  n: 60
  length: 30         # cm
  diffusivity: 1.11  # cm² a second
  air: 20            # °C
  k: diffusivity/(length/n)^2
equations: flame = if(t < 300, 500, air)
parts:
  cell:
    copies: n
    vars: {T: air}
    equations: |
      from_left = if(index > 1, cell[index - 1].T - T, 2*(flame - T))
      from_right = if(index < n, cell[index + 1].T - T, 0)
      T' = k*(from_left + from_right) + 0.001*(air - T)
run: {until: 900}
measures:
  near: cell[ceil(n/10)].T
  middle: cell[ceil(n/2)].T
  far: cell[n].T
  average: mean(cell.T)
  far_peak: cell[n].T.max
units: {time: s, near: °C, middle: °C, far: °C, average: °C, far_peak: °C}
plots:
  - {y: [flame, near, middle, far], title: The heat reaches the far end late, ylabel: °C}
