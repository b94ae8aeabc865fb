# One server, with arrivals at random and exponential service: the M/M/1 queue.
#
# It shows the smallest useful network, beside what theory says of the long run. Try --set load=0.95
# to see the queue swell, --set load=1.1 to be warned of it, or simpack analyze mm1 for exact values.
name: mm1
description: The M/M/1 queue, beside its theory
params: {load: 0.8}
network:
  door: {type: source, rate: load, to: desk}
  desk: {type: server, service: exponential(1)}
run: {until: 20000}
measures:
  wait: desk.wait.mean
  wait_in_theory: if(load < 1, load/(1 - load), inf)
  inside: network.population.mean
  inside_in_theory: wait_in_theory
