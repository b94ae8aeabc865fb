# The Mackey-Glass equation by RK4: 10 million steps, each of which reads the past.
params: {scale: 1}
vars: {x: 1.2, total: 0}
equations:
  - past = delay(x, 17)
  - x' = 0.2*past/(1 + past^10) - 0.1*x
  - total' = x
run: {until: 1e6*scale, method: rk4, step: 0.1}
measures: {answer: total/t}
