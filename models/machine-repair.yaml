# Eight machines and two fitters. A machine that fails waits for a free fitter, who finds that it
# needs either a quick reset or a long overhaul.
#
# It shows a Petri net of rates, with an immediate choice by weight. Compare
#   simpack run machine-repair --until 1e6
#   simpack analyze machine-repair --set crew=3
name: machine-repair
description: Machines that fail and fitters who mend them, as a stochastic Petri net
params:
  machines: 8
  crew: 2
  life: 20   # hours between the failures of one machine
petri:
  places: {working: machines, waiting: 0, idle: crew, in_reset: 0, in_overhaul: 0}
  transitions:
    fail:     {in: working, out: waiting, rate: working/life}
    minor:    {in: [waiting, idle], out: in_reset, weight: 4}
    major:    {in: [waiting, idle], out: in_overhaul, weight: 1}
    reset:    {in: in_reset, out: [working, idle], rate: in_reset/1.5}
    overhaul: {in: in_overhaul, out: [working, idle], rate: in_overhaul/12}
run: {until: 400}
measures:
  availability: working.mean/machines
  crew_busy: 1 - idle.mean/crew
  wait: waiting.mean/(fail.fired/t)   # Little's law
units: {time: h, wait: h}
plots:
  - {y: working, title: Machines at work}
  - {y: [waiting, in_overhaul], title: Out of service, ylabel: machines}
