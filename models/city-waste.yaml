# A city's growth and its waste, as a pulse process on a weighted graph.
#
# More people bring more jobs, which bring more people. They also bring waste, which brings disease,
# which drives people away. The weights are made up. One pulse of newcomers starts it off, and each year
# every change is passed along the arcs.
#
# It shows a pulse process whose pulses die away. Try --set harm=1.6, where they swing ever wider.
name: city-waste
description: A pulse process in which a city's growth is checked by its waste
params: {harm: 0.9}
units: {time: years}
pulse:
  nodes:
    people: {value: 110, pulse: 10}
    jobs: {value: 60}
    waste: {value: 40}
    disease: {value: 20}
  arcs:
    people: {jobs: 0.6, waste: 0.8}
    jobs: {people: 0.5}
    waste: {disease: 0.7}
    disease: {people: -harm}
run: {until: 40}
plots:
  - {y: people}
  - {y: [jobs, waste, disease]}
  - {y: people.pulse}
