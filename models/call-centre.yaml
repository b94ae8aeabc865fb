# A day at a call centre. Calls peak in the late morning and again in the afternoon, and agents come
# and go in shifts. A caller who finds every line taken hears a busy tone. One who waits too long hangs
# up, and may ring again later. Account holders are answered first. The lines close at 18:00, and
# those still waiting are served.
#
# It shows a rate and a staff that follow tables, priorities, balking, reneging and draining.
# The lunch shift is too thin: try --set extra=2, with --replications 100.
name: call-centre
description: A call centre with shifts, busy tones and callers who hang up
params:
  extra: 0  # agents added to every shift
  lines: 6  # places on hold
tables:
  calls:  # an hour, by time of day
    points: [[8, 30], [10.5, 125], [13, 90], [15, 110], [18, 30]]
  rota:
    points: [[8, 6], [9, 10], [12, 7], [14, 10], [17, 6]]
    between: step
equations: hour = 8 + t/60
vars: {prompt: 0}
network:
  callers:
    type: source
    rate: calls(hour)/60
    do: token.priority = bernoulli(0.2)
    to: agents
  agents:
    type: server
    servers: rota(hour) + extra
    service: lognormal(5, 3)
    room: lines
    patience: exponential(4)
    renege_to: annoyed
    do: token.dialled = t
    begin: if t - token.dialled <= 0.5 then prompt += 1
  annoyed: {to: {later: 0.4}}
  later: {type: delay, duration: "uniform(5, 30)", to: {agents: hour < 18}}
run: {until: 600, drain: true}
measures:
  answered_in_30_s: prompt/agents.arrived
  hung_up: agents.reneged/agents.arrived
  busy_tone: agents.balked/agents.arrived
  wait_p95: agents.wait.p95
units: {time: min, wait_p95: min}
plots:
  - {y: [agents.capacity, agents.busy], title: Agents on shift and on the telephone, ylabel: agents}
  - {y: agents.waiting, title: Callers on hold, ylabel: callers}
  - {histogram: agents.wait, title: Wait of those who were answered}
