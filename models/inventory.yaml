# A shop keeps one product under an (s, S) policy. Each week it counts what it has and what is on order,
# less what it owes; if that is below s, it orders up to S. Deliveries take some days. Customers who
# find too little in stock wait for the next delivery.
#
# It shows demands and orders as tokens that act on variables, and costs as means over time.
# Look for a cheaper policy, as with --set s=30 --set S=90 --replications 200.
name: inventory
description: An (s, S) inventory with lead times and back orders
params:
  s: 15
  S: 60
  order_cost: 40
  holding_cost: 0.1  # for one item and one day
  waiting_cost: 1    # for one item owed and one day
vars:
  position: S  # in stock and on order, less what customers wait for
  stock: S
tallies: {late: {}}
signals: [reorder]
events:
  - {name: review, every: 7, if: position < s, do: emit(reorder)}
network:
  customers:
    type: source
    rate: 1.5
    size: choice(1, 0.5, 2, 0.3, 4, 0.2)  # a token is the demand for one item
    do: position -= 1
    to: counter
  counter:
    type: server
    servers: inf
    open: stock > 0
    begin: stock -= 1; if t > token.born then record(late, t - token.born)
    service: 0
  orders: {type: source, on: reorder, do: token.items = S - position; position = S, to: lorry}
  lorry: {type: delay, duration: "uniform(2, 6)", done: stock += token.items}
run: {until: 365}
measures:
  cost_a_day: order_cost*orders.created/t + holding_cost*stock.mean + waiting_cost*counter.waiting.mean
  served_at_once: counter.immediate/counter.arrived
units: {time: days, late: days}
plots:
  - {y: [position, stock], title: The inventory position and the items on the shelf, ylabel: items}
  - {y: counter.waiting, title: Items owed to customers, ylabel: items}
  - {histogram: late, title: Wait for items that were owed}
