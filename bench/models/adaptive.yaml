# Lorenz's system with the default method and tolerances. The answer is the mean of z.
params: {scale: 1}
vars: {x: 1, y: 0, z: 20, height: 0}
equations:
  - x' = 10*(y - x)
  - y' = x*(28 - z) - y
  - z' = x*y - 8/3*z
  - height' = z
run: {until: 8e4*scale}
measures: {answer: height/t}
