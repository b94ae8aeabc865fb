# The gambler's ruin. A gambler with 3 chips bets one at a time on red, and leaves with 6 or with none.
#
# It shows a chain that is absorbed, so that the run ends by itself. One run is an anecdote. Compare
#   simpack run ruin --replications 10000
#   simpack analyze ruin              the chance of winning, and the mean number of bets
name: ruin
description: The gambler's ruin, a Markov chain that is absorbed
params:
  p: 18/37   # the chance of winning a bet, at European roulette
markov:
  initial: three
  states:
    broke: {}
    one:   {to: {two: p, broke: else}}
    two:   {to: {three: p, one: else}}
    three: {to: {four: p, two: else}}
    four:  {to: {five: p, three: else}}
    five:  {to: {rich: p, four: else}}
    rich: {}
equations: chips = active(one) + 2*active(two) + 3*active(three) + 4*active(four) + 5*active(five) + 6*active(rich)
measures:
  wins: active(rich)
  bets: t
  close_calls: one.visits
units: {time: bets}
plots:
  - {y: chips, title: The gambler's chips}
