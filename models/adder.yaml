# A full adder made of five gates, each of which takes time to answer.
#
# Three clocks count through all eight inputs, one every 10 ns. After each change the outputs are wrong
# for a moment, and some flicker before they settle. They are read 9 ns in, when all is still.
#
# It shows logic gates with delays, and the glitches that those cause. Try --set lag=5, which is too slow.
name: adder
description: A logic circuit whose gate delays cause glitches
params: {lag: 1}
vars: {misreadings: 0}
units: {time: ns}
blocks:
  carry_in: {type: clock, period: 20}
  a: {type: clock, period: 40}
  b: {type: clock, period: 80}
  either: {type: xor, in: [a, b], lag: lag}
  both: {type: and, in: [a, b], lag: lag}
  passed: {type: and, in: [either, carry_in], lag: lag}
  total: {type: xor, in: [either, carry_in], lag: lag}
  carry_out: {type: or, in: [both, passed], lag: lag}
equations: wrong = total + 2*carry_out != a + b + carry_in
events:
  - {name: reading, every: 10, first: 9, if: wrong, do: misreadings += 1}
run: {until: 79.5}
measures: {unsettled: wrong.mean}
plots:
  - {y: [carry_in, a + 1.5, b + 3], title: inputs}
  - {y: [total, carry_out + 1.5], title: outputs}
  - {y: wrong}
