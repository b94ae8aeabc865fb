# Lorenz's system, with an event located each time that it moves to its right wing.
params: {scale: 1}
vars: {x: 1, y: 0, z: 20, turns: 0}
equations:
  - x' = 10*(y - x)
  - y' = x*(28 - z) - y
  - z' = x*y - 8/3*z
events: {when: x > 0, do: turns += 1}
run: {until: 6e4*scale}
measures: {answer: turns/t}
