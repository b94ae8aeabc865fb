# Ten thousand short runs of Lorenz's system, each from a start of its own.
params: {scale: 1}
vars: {x: uniform(1, 3), y: 0, z: 20, height: 0}
equations:
  - x' = 10*(y - x)
  - y' = x*(28 - z) - y
  - z' = x*y - 8/3*z
  - height' = z
run: {until: 40, method: rk4, step: 0.01, replications: 10000*scale}
measures: {answer: height/t}
