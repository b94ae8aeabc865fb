# An M/M/1 queue at a load of 0.8: 16 million customers. Theory gives a mean stay of 5.
params: {scale: 1}
network:
  arrive: {type: source, rate: 0.8, to: till}
  till: {type: server, service: exponential(1)}
run: {until: 2e7*scale}
measures: {answer: till.time.mean}
