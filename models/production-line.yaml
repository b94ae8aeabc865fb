# Three machines in a row, with small buffers between them. The saw never runs out of stock. The lathe
# breaks down now and then; the part in it waits for the repair and is then finished. A machine that
# has no room for its part keeps it and stands still. One part in ten fails inspection and is turned again.
#
# It shows blocking, and a Markov chain that takes a server away in the middle of a job.
# Larger buffers carry the line through a breakdown: try --set buffer=20.
name: production-line
description: A production line with small buffers, blocking and breakdowns
params:
  buffer: 4
  uptime: 120  # mean minutes between breakdowns
  repair: 20
markov:
  states:
    working: {rates: {broken: 1/uptime}}
    broken: {rates: {working: 1/repair}}
signals: [reload]
network:
  stock: {type: source, first: 0, on: reload, to: saw}
  saw: {type: server, service: "uniform(3, 6)", begin: emit(reload), to: lathe}
  lathe:
    type: server
    servers: active(working)
    shrink: preempt
    service: triangular(2, 3.5, 5)
    room: buffer
    full: block
    to: grinder
  grinder:
    type: server
    service: gamma(4, 1)
    room: buffer
    full: block
    to: {rework: 0.1}
  # The trolley takes any number of parts. Sent straight back, they could deadlock the two machines.
  rework: {type: delay, duration: 10, to: lathe}
run: {until: 960}
measures:
  parts_an_hour: 60*network.left/t
  saw_blocked: saw.blocked.mean
  lathe_down: broken.share
units: {time: min}
plots:
  - {y: lathe.waiting, title: Waiting for the lathe, ylabel: parts}
  - {y: grinder.waiting, title: Waiting for the grinder, ylabel: parts}
  - {states: production-line, title: The lathe}
  - {histogram: grinder.wait, title: Wait for the grinder}
