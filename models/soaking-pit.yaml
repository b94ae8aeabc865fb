# A steel mill's soaking pit. Ingots arrive at different temperatures, wait for one of four places, and
# stay until they are hot enough to roll. Each cold ingot that goes in cools the pit, and so slows
# all the others.
#
# It shows equations on tokens: each ingot in the pit has its own temperature, and its service ends
# when that crosses a threshold. Try --set places=3.
name: soaking-pit
description: Ingots that each carry an equation, and leave the furnace when they are hot
params:
  places: 4
  flame: 1400    # °C
  rolling: 1150  # °C
  gap: 3         # hours between ingots
vars: {pit: 1300}
equations: pit' = 0.5*(flame - pit)
tallies: {charged: {}}
network:
  ingots: {type: source, every: exponential(gap), do: "token.T = uniform(200, 600)", to: furnace}
  furnace:
    type: server
    servers: places
    begin: |
      token.T = 20 + (token.T - 20)*exp(-0.2*(t - token.born))  # it has cooled while waiting
      record(charged, token.T)
      pit -= 0.15*(pit - token.T)
    equations: token.T' = 0.28*(pit - token.T)
    until: token.T >= rolling
run: {until: 120}
measures:
  soak: furnace.service.mean
  coolest: pit.min
units: {time: h, pit: °C, soak: h, coolest: °C}
plots:
  - {y: pit, title: The pit cools with each ingot}
  - {y: [furnace.busy, furnace.waiting], title: Ingots in the pit and outside it, ylabel: ingots}
  - {histogram: furnace.service, title: Time to reach rolling heat}
