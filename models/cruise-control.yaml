# A car's cruise control, drawn as a block diagram.
#
# The car cruises at 20 m/s. At 10 s the driver asks for 28 m/s, which takes full throttle for a
# while, and from 60 s to 90 s the road climbs a 4% hill. The controller reads the speed five times a second.
#
# It shows a PID controller that does not wind up at its limits, a sampled sensor, a transfer function
# and a table. Try --set tracking=0 to see the overshoot that windup causes.
name: cruise-control
description: A PID controller holds a car's speed through a step and a hill
params:
  mass: 1400         # kg
  thrust: 2500       # N at full throttle
  drag: 1.2          # N at 1 m/s
  cruise: 20
  trim: drag*cruise^2/thrust   # the throttle that holds the cruising speed
  kp: 0.4
  ki: 0.08
  kd: 0.05
  tracking: ki/kp
units: {time: s, target: m/s, speed: m/s}
tables:
  grade: {points: [[58, 0], [60, 0.04], [90, 0.04], [92, 0]]}
blocks:
  target: {type: step, at: 10, height: 8, offset: cruise}
  sensor: {type: hold, in: speed, period: 0.2}
  error: {type: sum, in: [target, -sensor]}
  throttle: {type: pid, in: error, kp: kp, ki: ki, kd: kd, filter: 2, low: 0, high: 1, initial: trim, tracking: tracking}
  engine: {type: transfer, in: throttle, num: [thrust], den: [0.5, 1], initial: trim*thrust}
  slope: {type: lookup, in: t, table: grade}
  force: {type: sum, in: [engine, -drag*speed^2, -9.81*mass*slope]}
  speed: {type: integrator, in: force/mass, initial: cruise}
run: {until: 120}
measures: {overshoot: speed.max - target}
plots:
  - {y: [target, speed]}
  - {y: throttle}
  - {y: slope}
