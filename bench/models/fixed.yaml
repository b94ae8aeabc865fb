# Lorenz's system by RK4: 30 million steps. The answer is the mean of z, which chaos leaves alone.
params: {scale: 1}
vars: {x: 1, y: 0, z: 20, height: 0}
equations:
  - x' = 10*(y - x)
  - y' = x*(28 - z) - y
  - z' = x*y - 8/3*z
  - height' = z
run: {until: 6e4*scale, method: rk4, step: 0.002}
measures: {answer: height/t}
