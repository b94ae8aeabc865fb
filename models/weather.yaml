# The weather of a wet coast, one day at a time. Tomorrow depends only on today, and each kind of
# day tends to last. The figures are invented.
#
# It shows a Markov chain in steps, simulated and solved from the same file. Compare
#   simpack run weather --until 1e6
#   simpack analyze weather           the long run
#   simpack analyze weather --at 3    the forecast for three days from now
name: weather
description: A Markov chain of sunny, cloudy and rainy days
params:
  clearing: 0.2   # the chance that rain gives way straight to sun
markov:
  initial: sunny
  states:
    sunny:  {to: {cloudy: 0.25, rainy: 0.05, sunny: else}}
    cloudy: {to: {sunny: 0.3, rainy: 0.3, cloudy: else}}
    rainy:  {to: {sunny: clearing, cloudy: 0.3, rainy: else}}
run: {until: 120}
measures:
  wet: rainy.share
  umbrella: active(rainy)
units: {time: day}
plots:
  - {states: weather}
  - {y: [sunny.share, cloudy.share, rainy.share], title: Share of the days so far, ylabel: share}
