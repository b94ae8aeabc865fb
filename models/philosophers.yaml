# Five philosophers round a table, with a fork between each two. A hungry philosopher takes the left
# fork, and a moment later the right. If all five hold their left forks, all wait for ever.
#
# It shows a Petri net that goes dead, and copies whose arcs reach into their neighbours. Compare
#   simpack analyze philosophers                 the dead marking, and the mean time to reach it
#   simpack analyze philosophers --set seats=4   with one kept from the table, there is none
name: philosophers
description: The dining philosophers, a Petri net that can deadlock
params:
  n: 5
  seats: 5   # how many may sit down at once
parts:
  table:
    petri:
      places: {free: seats}
  guest:
    copies: n
    petri:
      places: {thinking: 1, holding: 0, eating: 0, fork: 1}
      transitions:
        take_left:  {in: [thinking, fork, table.free], out: holding, rate: 1/6}
        take_right: {in: [holding, "guest[mod(index, n) + 1].fork"], out: eating, rate: 1}
        finish:     {in: eating, out: [thinking, fork, table.free, "guest[mod(index, n) + 1].fork"], rate: 1/4}
measures:
  dinner: t
  meals: sum(guest.finish.fired)
units: {time: min, dinner: min}
plots:
  - {y: sum(guest.eating), title: Eating, ylabel: philosophers}
  - {y: sum(guest.holding), title: Holding one fork, ylabel: philosophers}
