# The computer of Appendix B in P. A. Fishwick's paper on SimPack. Nine jobs go round between one CPU
# and four disks. Three are urgent: they need half the CPU time, and preempt the other six for it.
#
# It shows a closed network, preemption, attributes and copies. On the paper's random stream it gives
# the paper's results: 127 preemptions, and tours of 93.01 and 72.73.
name: cpu-disk
description: A closed network of one CPU and four disks, with preemption
params: {disks: 4, tours: 500}
tallies: {normal_tour: {}, urgent_tour: {}}
network:
  jobs: {type: source, size: 9, do: token.urgent = token.id > 6, to: cpu}
  cpu:
    type: server
    do: token.priority = token.urgent
    preempt: resume
    service: exponential(if(token.urgent, 5, 10))
    done: token.priority = 0  # the disks serve all in turn
    to: disk.arm
    pick: random
  tour:
    do: |
      if token.urgent then record(urgent_tour, t - token.began)
      if not token.urgent then record(normal_tour, t - token.began)
      token.began = t
    to: cpu
parts:
  disk:
    copies: disks
    network:
      arm: {type: server, service: "erlang(30, 2.5)", to: tour}
run: {stop: tour.count == tours, random: smpl}
units: {time: ms}
plots:
  - {y: cpu.waiting, title: Queue for the CPU, ylabel: jobs}
  - {y: sum(disk.arm.waiting), title: Queues for the disks, ylabel: jobs}
  - {histogram: cpu.wait, title: Wait for the CPU}
