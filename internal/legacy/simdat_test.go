package legacy

import (
	"math"
	"testing"
)

func TestSimDatStopRules(t *testing.T) {
	// Arrivals come each minute from 0 or 1, and are served back to back for 3 minutes each.
	const system = " u 1 1  u 3 3 1 0"
	first := run(t, "r 1"+system, 1)["clock"] - 3
	expect(t, run(t, "r 4"+system, 1), values{"clock": first + 12, "network.left": 4, "server1.wait.min": 0, "server1.time.max": 9}, 0)
	expect(t, run(t, "t 10"+system, 1), values{"clock": 10, "arrivals.created": 11 - first, "server1.served": 3}, 0)
	expect(t, run(t, "s 10"+system, 1), values{"clock": first + 3*(11-first), "network.left": 11 - first, "network.population": 0}, 0)
}

func TestSimDatTimesAndRoutes(t *testing.T) {
	expect(t, run(t, "r 1  u 8 4  u 1 1 1 0", 2000), values{"clock": 4 + 1}, 0.25)
	got := run(t, "r 20000  e 10  u 5 2 9 4  2 20  0 10  3 25  2 20   e 1 9 0   u 1 1 1 0", 1)
	expect(t, got, values{"server1.service.min": 2, "server1.service.max": 5, "server2.service.min": 0}, 0)
	expect(t, got, values{"server1.service.mean": 3.5, "server2.service.mean": 0.5 / math.Sinh(0.5)}, 0.04) // of a rounded exponential
	expect(t, got, values{"server2.arrived": 8000, "server3.arrived": 5000}, 300)
	expect(t, got, values{"clock": 200_000}, 6000)
}
