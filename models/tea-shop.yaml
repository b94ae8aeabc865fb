# A tea shop with one kettle. Orders queue, and each is made by the tea model, unchanged. The kettle
# breaks now and then; if that happens while it heats, the water cools until it has been mended, and
# the queue grows.
#
# It shows a file brought in by use, driven by a queue through a signal and by a Markov chain
# through an input. A service lasts as long as the equations say.
name: tea-shop
description: The tea model serving a queue of orders, with a kettle that fails
params:
  gap: 14     # minutes between orders
  life: 90    # minutes between failures
  repair: 25  # minutes
parts:
  kettle:
    markov:
      states:
        working: {rates: {broken: 1/life}}
        broken: {rates: {working: 1/repair}}
  tea:
    use: tea.yaml
    with:
      ordered: inf
      drinkable: 80
      element: if(active(kettle.working), 160, 20)
network:
  orders: {type: source, every: exponential(gap), to: counter}
  counter:
    type: server
    begin: token.cup = tea.making.visits + 1; emit(tea.order)
    until: tea.making.visits == token.cup and active(tea.idle)
run: {until: 480}
measures:
  cups: counter.served
  wait: counter.time.mean
units: {time: min, tea.T: °C, wait: min}
plots:
  - {y: tea.T, title: The cup being made}
  - {y: counter.waiting, title: Orders waiting, ylabel: orders}
  - {states: tea.making}
  - {states: kettle}
