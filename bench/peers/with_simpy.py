"""The queuing models in SimPy. `with_simpy.py MODEL SCALE` prints the model's answer."""

import random
import statistics
import sys
from collections.abc import Iterator

import simpy

Process = Iterator[simpy.Event]


def queue(scale: float) -> float:
    """One process serves a store, which is quicker than a process for each customer."""
    env = simpy.Environment()
    waiting = simpy.Store(env)
    total, customers = 0.0, 0

    def arrive() -> Process:
        while True:
            yield env.timeout(random.expovariate(0.8))
            waiting.put(env.now)

    def serve() -> Process:
        nonlocal total, customers
        while True:
            since = yield waiting.get()
            yield env.timeout(random.expovariate(1.0))
            total += env.now - since
            customers += 1

    for process in arrive(), serve():
        env.process(process)
    env.run(until=2e7 * scale)
    return total / customers


def network(scale: float) -> float:
    env = simpy.Environment()
    stations = [simpy.PriorityResource(env, capacity=2) for _ in range(50)]
    stays: list[float] = []

    def job(priority: int, station: int) -> Process:
        born = env.now
        while True:
            with stations[station].request(priority=-priority) as turn:
                yield turn
                yield env.timeout(random.uniform(0.5, 1.5))
            u = random.random()
            if u >= 0.9:
                break
            station = (station + (1 if u < 0.6 else 7)) % len(stations)
        stays.append(env.now - born)

    def orders() -> Process:
        while True:
            yield env.timeout(random.expovariate(8.0))
            env.process(job(random.randrange(3), random.randrange(len(stations))))

    env.process(orders())
    env.run(until=62500 * scale)
    return statistics.fmean(stays)


if __name__ == "__main__":
    random.seed(1)
    print({"queue": queue, "network": network}[sys.argv[1]](float(sys.argv[2])))
