# A gene's expression as a stochastic Petri net: 22 million firings. Theory gives 160 proteins on average.
params: {scale: 1}
petri:
  places: {message: 0, protein: 0}
  transitions:
    read: {rate: 4, out: message}
    fade: {rate: 0.5*message, in: message}
    build: {rate: 4*message, out: protein}
    decay: {rate: 0.2*protein, in: protein}
run: {until: 3e5*scale}
measures: {answer: protein.mean}
