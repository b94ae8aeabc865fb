package discrete

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

const trials = 1000

// A trial is a random network, all of whose tokens can leave unless they deadlock.
type trial struct {
	sim       *sim.Sim
	net       *Network
	scope     *sim.Scope
	dice      *random.Stream // for the structure
	draws     *random.Stream // for the run
	plain     bool           // seize nodes have few rules, as most do
	weather   sim.Var        // alternates between 0 and 1, and ends at 1
	stages    []*Pass
	members   []Member
	servers   []*Server
	resources []*Resource
	out       *Sink
}

func (tr *trial) chance(p float64) bool { return tr.dice.Bernoulli(p) }
func (tr *trial) upTo(n int) int        { return tr.dice.Int(0, n) }

func (tr *trial) name(kind string) string { return fmt.Sprint(kind, len(tr.members)) }

func (tr *trial) time(mean float64) func() float64 {
	if tr.chance(0.4) { // whole times make ties
		return func() float64 { return math.Round(tr.draws.Exponential(mean)) }
	}
	return func() float64 { return tr.draws.Exponential(mean) }
}

func (tr *trial) capacity(most float64) sim.Formula {
	if least := float64(tr.upTo(1)); tr.chance(0.25) {
		return sim.Formula{Eval: func() float64 { return max(least, most*tr.weather.Get()) }, Reads: []*sim.Var{&tr.weather}}
	}
	return sim.Const(most)
}

func (tr *trial) queue(orders int) Queue {
	q := Queue{Order: Order(tr.upTo(orders)), Stream: tr.draws, BalkTo: tr.out, RenegeTo: tr.out, Shrink: tr.chance(0.5)}
	if tr.chance(0.6) {
		q.Room, q.Block = sim.Const(float64(tr.upTo(2))), tr.chance(0.6)
	}
	if tr.chance(0.2) {
		q.Patience = tr.time(3)
	}
	if tr.chance(0.4) {
		q.Preempt = Preemption(1 + tr.upTo(2))
	}
	if tr.chance(0.2) {
		q.Open = tr.weather.Formula()
	}
	if q.Order == FIFO && tr.chance(0.3) {
		q.Key = tr.draws.Float64
	}
	return q
}

func (tr *trial) add(node Node) Node {
	tr.members = append(tr.members, node)
	return node
}

func (tr *trial) server(to Route) Node {
	most := float64(1 + tr.upTo(2))
	s := &Server{Name: tr.name("server"), Servers: tr.capacity(most), Ceiling: sim.Const(most).Eval, Service: tr.time(1.5), Queue: tr.queue(3), To: to}
	s.Stats.Wait, s.Stats.Time = new(stats.Tally), new(stats.Tally)
	s.Stats.Waiting.Track(tr.sim)
	s.Stats.Busy.Track(tr.sim)
	s.Stats.Blocked.Track(tr.sim)
	tr.servers = append(tr.servers, s)
	return tr.add(s)
}

func (tr *trial) delay(to Route) Node {
	return tr.add(&Delay{Name: tr.name("delay"), Duration: tr.time(1), To: to})
}

func (tr *trial) seize(depth int, to Route) Node {
	release := tr.add(&Release{Name: tr.name("release"), Hold: tr.chance(0.3), To: to})
	s := &Seize{Queue: tr.queue(2), Overtake: tr.chance(0.3), To: tr.activity(depth+1, release), Pick: tr.choice()}
	s.Name, s.From = tr.name("seize"), tr.resources[tr.upTo(1):2+tr.upTo(1)]
	if tr.plain {
		s.Queue, s.Overtake, s.From = Queue{Patience: s.Queue.Patience, RenegeTo: tr.out}, false, s.From[:1]
	}
	s.Amount = func() float64 { return 0.1 * float64(tr.draws.Int(1, 10)) }
	return tr.add(s)
}

func (tr *trial) choice() Choice { return Choice{Rule: Rule(tr.upTo(int(MostBusy))), Stream: tr.draws} }

func (tr *trial) activity(depth int, to Route) Node {
	switch kind := tr.upTo(9); {
	case kind < 3 && depth < 2:
		return tr.seize(depth, to)
	case kind == 3:
		pick := Pick{Among: []Node{tr.server(to), tr.server(to)}, Choice: tr.choice(), SkipFull: tr.chance(0.5)}
		return tr.add(&Pass{Name: tr.name("pick"), To: pick})
	case kind == 4:
		join := tr.add(&Join{Name: tr.name("join"), To: to})
		return tr.add(&Pass{Name: tr.name("fork"), To: All{tr.delay(join), tr.delay(join), join}})
	case kind == 5 && depth == 0:
		unbatch := tr.add(&Unbatch{Name: tr.name("unbatch"), To: to})
		return tr.add(&Batch{Name: tr.name("batch"), Size: func() float64 { return 3 }, Timeout: tr.time(2), To: tr.activity(1, unbatch)})
	case kind == 6 || kind > 6 && depth > 0 && tr.chance(0.5):
		return tr.delay(to)
	}
	return tr.server(to)
}

func newTrial(seed int, blind, interrupted bool) *trial {
	s := sim.New()
	tr := &trial{sim: s, net: NewNetwork(s), scope: s.Root(), out: &Sink{Name: "out"}}
	tr.dice, tr.draws = random.New(uint64(seed), 0, "dice"), random.New(uint64(seed), 0, "draws")
	tr.net.blind = blind
	tr.plain = tr.chance(0.25)
	tr.net.Time = new(stats.Tally)
	tr.net.Population.Track(s)
	s.Root().Add(&sim.Event{
		Trigger: sim.At(func() []float64 { return []float64{2, 7, 11, 12.5, 16, 25, 31} }),
		Do:      func() { tr.weather.Set(1 - tr.weather.Get()) },
	})
	if interrupted {
		tr.interrupt()
	}
	for range 3 {
		most := float64(1 + tr.upTo(1))
		r := &Resource{Name: tr.name("resource"), Capacity: tr.capacity(most), Ceiling: sim.Const(most).Eval, Overtake: tr.chance(0.2)}
		if tr.chance(0.4) {
			r.Serve = new(tr.choice())
		}
		tr.resources = append(tr.resources, r)
		tr.members = append(tr.members, r)
	}
	tr.connect()
	for _, m := range tr.members {
		if r, ok := m.(*Resource); ok && r == tr.resources[0] {
			tr.net.Add(s.Root(), m)
		} else {
			tr.net.Add(tr.scope, m)
		}
	}
	return tr
}

// interrupt puts the network in a state that is left three times, and once entered afresh.
func (tr *trial) interrupt() {
	state := &sim.State{Name: "open"}
	state.Attach(tr.sim.Root(), nil)
	tr.scope = state.Scope()
	tr.sim.Root().Add(&sim.Event{
		Trigger: sim.At(func() []float64 { return []float64{0, 5, 8, 14, 15, 22, 26} }),
		Do: func() {
			if state.Scope().Active() {
				state.Close()
			} else {
				state.Open(tr.sim.Now() != 15)
			}
		},
	})
}

func (tr *trial) connect() {
	for range 1 + tr.upTo(3) {
		tr.stages = append(tr.stages, tr.add(&Pass{Name: tr.name("stage")}).(*Pass))
	}
	for i, stage := range tr.stages {
		next := tr.add(tr.stageAfter(i))
		back := Branch{Among: []Node{next, tr.stages[tr.upTo(i)]}, Choose: func() int { return tr.draws.Int(0, 4) / 4 }}
		stage.To = tr.activity(0, back)
	}
	tr.add(tr.out)
	tr.add(&Source{
		Name: "door", Every: tr.time(1), Count: func() float64 { return 40 }, To: tr.stages[0],
		Do: func() { tr.net.Token().Priority = float64(tr.draws.Int(0, 2)) },
	})
}

func (tr *trial) stageAfter(i int) Node {
	if i+1 < len(tr.stages) {
		return &Pass{Name: tr.name("next"), To: tr.stages[i+1]}
	}
	return &Pass{Name: tr.name("next"), To: tr.out}
}

func (tr *trial) run(t *testing.T) error {
	for tr.sim.Ended() == "" {
		if err := tr.sim.Step(); err != nil {
			return err
		}
		if fault := tr.fault(); fault != "" {
			t.Fatalf("at %g: %s\n%+v", tr.sim.Now(), fault, tr.net.Contents())
		}
	}
	return nil
}

// fault checks what must hold between events.
func (tr *trial) fault() string {
	n := tr.net
	if n.Entered.Get()+n.Copied.Get() != n.Left.Get()+n.Lost.Get()+n.Discarded.Get()+n.Merged.Get()+n.Population.Get() {
		return "tokens are not conserved"
	}
	for _, s := range tr.servers {
		st, q := &s.station, &s.queue
		if float64(st.occupied-len(st.serving)) != s.Stats.Blocked.Get() || s.Stats.Utilization(tr.sim.Now()) > 1 {
			return s.Name + " miscounts its servers"
		}
		if !st.running {
			continue
		}
		if q.line.count > 0 && q.isOpen() && st.sharing == nil && s.Stats.Busy.Get()+s.Stats.Blocked.Get() < s.Servers.Eval() {
			return s.Name + " idles while a token waits"
		}
		if q.line.count > 0 && q.isOpen() && (*server)(st).victimFor(q.line.head().priority) != nil {
			return s.Name + " does not preempt"
		}
	}
	for _, nd := range n.nodes {
		if q := nd.queue; q != nil && nd.running && q.senders.count > 0 && q.fits(q.senders.head().token) {
			return nd.name + " has room while a token is blocked"
		}
	}
	for _, r := range tr.resources {
		s, held := &r.stock, 0.0
		for _, h := range s.holders {
			held += h.amount
		}
		if math.Abs(held-r.Busy.Get()) > 1e-9 || r.Utilization(tr.sim.Now()) > 1 || held > 2+1e-9 {
			return r.Name + " miscounts its units"
		}
		for _, l := range s.links {
			if l.request(s.barrier()) != nil {
				return r.Name + " is free while a token waits at " + l.seizer.name
			}
		}
	}
	return ""
}

// checkLittle compares each time that is summed over tokens with the same time integrated over the run.
func (tr *trial) checkLittle(t *testing.T) {
	area := func(v *sim.Var) float64 { return v.Track(tr.sim).Area(tr.sim.Now()) }
	same := func(what string, a, b float64) {
		if math.Abs(a-b) > 1e-8*(1+a) {
			t.Errorf("%s: the area is %g, but the times add up to %g", what, a, b)
		}
	}
	if tr.net.Copied.Get() == 0 {
		same("network", area(&tr.net.Population), tr.net.Time.Sum())
	}
	for _, s := range tr.servers {
		st := &s.Stats
		if st.Arrived.Get() != st.Served.Get()+st.Balked.Get()+st.Reneged.Get() || st.Started.Get() != st.Served.Get() {
			t.Errorf("%s loses count of its tokens", s.Name)
		}
		if st.Reneged.Get() == 0 {
			same(s.Name, area(&st.Waiting)+area(&st.Busy)+area(&st.Blocked), st.Time.Sum())
		}
		if st.Reneged.Get()+st.Preempted.Get() == 0 && s.Queue.Order != Shared {
			same(s.Name+" waiting", area(&st.Waiting), st.Wait.Sum())
		}
	}
}

func TestRandomNetworksKeepTheLaws(t *testing.T) {
	emptied, deadlocked := 0, 0
	for seed := range trials {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := newTrial(seed, false, false)
			err := tr.run(t)
			if err == nil && tr.net.alive == 0 {
				emptied++
				tr.checkLittle(t)
				return
			}
			deadlocked++
			if err == nil {
				t.Fatalf("tokens are stuck, but no deadlock is found:\n%+v", tr.net.Contents())
			}
			if !strings.Contains(err.Error(), "deadlock") {
				t.Fatal(err)
			}
			twin := newTrial(seed, true, false)
			if twinErr := twin.run(t); twinErr != nil || twin.net.alive == 0 {
				t.Errorf("%v; but left to go on, the run ends with %d tokens and error %v", err, twin.net.alive, twinErr)
			}
		})
	}
	if emptied < trials/2 || deadlocked < trials/50 {
		t.Errorf("%d networks emptied and %d deadlocked; the trials need more of both", emptied, deadlocked)
	}
}

func TestRandomNetworksSuspendAndRestart(t *testing.T) {
	discarded := 0.0
	for seed := range trials / 2 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := newTrial(seed, true, true)
			if err := tr.run(t); err != nil {
				t.Fatal(err)
			}
			discarded += tr.net.Discarded.Get()
			if tr.net.alive == 0 && tr.resources[0].Busy.Get() != 0 {
				t.Error("a discarded token has kept a resource")
			}
			if warnings := strings.Join(tr.net.Warnings(), "\n"); tr.net.alive > 0 && !strings.Contains(warnings, "deadlock") {
				t.Errorf("tokens are stuck: %s\n%+v", warnings, tr.net.Contents())
			}
		})
	}
	if discarded == 0 {
		t.Error("no fresh start found a token")
	}
}
