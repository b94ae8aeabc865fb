# A pump that keeps a leaking tank between two marks: 120,000 located switches.
params: {scale: 1}
vars: {level: 4}
fsa:
  states:
    filling:
      equations: level' = 2 - 0.2*level
      transitions: {when: level >= 5, to: draining}
    draining:
      equations: level' = -0.2*level
      transitions: {when: level <= 4, to: filling}
run: {until: 121640*scale}
measures: {answer: filling.visits + draining.visits - 1}
