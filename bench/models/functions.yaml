# A driven pendulum whose damping fades with speed: a sine, a cosine and an exponential in each evaluation.
params: {scale: 1}
vars: {angle: 0.5, speed: 0, action: 0}
equations:
  - angle' = speed
  - speed' = 0.4*cos(0.7*t) - sin(angle) - 0.3*(1 + exp(-speed^2))*speed
  - action' = speed^2
run: {until: 2e5*scale}
measures: {answer: action/t}
