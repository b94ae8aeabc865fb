# A teller and a handful of customers whose times are given, as in the hand simulation of a lecture on
# simulation programming (SYS 303), which follows Law and Kelton. It ends when five have left, at 8.6.
#
# It shows a run that can be checked with a pencil: see each event with --trace -, or simpack step single-server.
name: single-server
description: A single server with given times, small enough to follow by hand
network:
  customers:
    type: source
    every: sequence(0.4, 1.2, 0.5, 1.7, 0.2, 1.6, 0.2, 1.4, 1.9)
    to: teller
  teller:
    type: server
    service: sequence(2.0, 0.7, 0.2, 1.1, 3.7, 0.6)
run: {stop: teller.served == 5}
measures:
  time_in_system: teller.time.mean
  queue_length: teller.waiting.mean
units: {time: min, time_in_system: min}
plots:
  - {y: teller.waiting, title: Queue, ylabel: customers}
  - {y: teller.busy, title: Teller, ylabel: busy}
  - {histogram: teller.wait, title: Time in the queue}
