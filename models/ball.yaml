# A ball is dropped from 10 m and keeps 80% of its speed at each bounce.
#
# The bounces come ever faster, and would pile up at 12.85 s: infinitely many in a finite time. A real
# ball comes to rest, so this one does once a rebound is slower than 1 cm/s.
#
# It shows an equation of the second order, a crossing that is located exactly, and a state of rest.
# Try --set slowest=0 to see how a run fails when its events pile up.
name: ball
description: A bouncing ball that comes to rest
params: {g: 9.81, kept: 0.8, slowest: 0.01}
vars: {h: 10, h': 0, bounces: 0}
units: {time: s, h: m, h': m/s}
fsa:
  states:
    flying:
      equations: h'' = -g
      events:
        - name: bounce
          when: h < 0
          do: h' = -kept*h'; bounces += 1
      transitions:
        - {when: h < 0 and 0 < h' < slowest, to: resting, do: h = 0; h' = 0}
    resting: {}
run: {until: 14}
measures: {flight: flying.time}
plots:
  - {y: h}
  - {y: h'}
