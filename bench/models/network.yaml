# A shop of 50 stations, each with two machines, three priorities and random routes: 5 million services.
params: {scale: 1}
network:
  orders:
    type: source
    rate: 8
    do: token.priority = randint(0, 2); token.first = randint(1, 50)
    to: station[token.first].machine
parts:
  station:
    copies: 50
    network:
      machine:
        type: server
        servers: 2
        service: uniform(0.5, 1.5)
        to:
          station[mod(index, 50) + 1].machine: 0.6
          station[mod(index + 6, 50) + 1].machine: 0.3
run: {until: 62500*scale}
measures: {answer: network.time.mean}
