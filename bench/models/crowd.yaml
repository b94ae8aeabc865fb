# A million tokens that rest again and again, so that the calendar always holds a million events.
params: {scale: 1}
network:
  everyone: {type: source, size: 1e6*scale, first: 0, to: rest}
  rest: {type: delay, duration: exponential(2), to: rest}
run: {until: 8}
measures: {answer: rest.served}
