package hybrid

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// Metronome makes one event of all the ticks and edges of a run that fall at one instant, so that
// the outcome does not depend on how the model is cut into scopes. The zero value is ready.
type Metronome struct {
	sim     *sim.Sim
	opener  *sim.Watcher
	pending []*beat // latest first
	spare   []*beat
	playing []player
	opened  bool

	merged    []Step
	mergedFor []player
}

// A player takes part in beats. All the players of a beat do one stage before any does the next.
type player interface {
	look()         // read the values from before the instant
	commit()       // publish what was worked out earlier
	steps() []Step // in order
	finish()       // read the new values, and book the next beat
	String() string
}

// Step is a calculation at a tick. Those of ticks that coincide go by Order.
type Step struct {
	Order int
	Do    func()
	// Once says that doing it again would give another result, as a draw does.
	Once bool
}

// A booking is a player's place in a beat.
type booking struct {
	player player
	beat   *beat // nil if there is none
	place  int
}

type beat struct {
	metronome *Metronome
	timer     sim.Timer
	time      float64
	bookings  []*booking // nil where one was cancelled
	live      int
}

func (m *Metronome) attach(s *sim.Sim) {
	if m.sim != nil {
		return
	}
	m.sim = s
	m.opener = s.Root().Watch("", sim.Prepare, sim.Formula{}, m.openBeat)
	m.opener.Rank = math.MinInt16 + 1
	m.opener.Start()
}

// dueBy reports whether the next beat is at a time or before it.
func (m *Metronome) dueBy(t float64) bool {
	n := len(m.pending)
	return n > 0 && m.pending[n-1].time <= t+rounding(t)
}

// openBeat plays the beat that is due now, so that no condition sees a value that is yet to be
// sampled. At the start of the run the beat is only drafted. It is played again after the events
// that are set for then, as any later one would be.
func (m *Metronome) openBeat() {
	now := m.sim.Now()
	if !m.dueBy(now) {
		return
	}
	b := m.pending[len(m.pending)-1]
	if now != m.sim.Start || m.opened {
		b.Fire()
		return
	}
	m.opened = true
	m.gather(b)
	m.play()
	m.sim.Schedule(&b.timer, now)
}

// rounding is how far apart two ways of working out one time may come.
func rounding(t float64) float64 { return float64(0x1p-50 * math.Abs(t)) }

// book has the player take part in the beat at a time.
func (m *Metronome) book(b *booking, at float64) {
	if at = max(bridge.Open(m.sim).Snap(at), m.sim.Now()); math.IsInf(at, 1) {
		return
	}
	slack := rounding(at)
	i := sort.Search(len(m.pending), func(i int) bool { return m.pending[i].time <= at+slack })
	if i == len(m.pending) || m.pending[i].time < at-slack {
		m.pending = slices.Insert(m.pending, i, m.newBeat(at))
	}
	b.beat = m.pending[i]
	b.place, b.beat.bookings = len(b.beat.bookings), append(b.beat.bookings, b)
	b.beat.live++
}

// open books a beat that comes before any condition is looked at, once all that is starting has started.
func (m *Metronome) open(b *booking) {
	m.book(b, m.sim.Now())
	m.opener.Wake()
}

func (m *Metronome) cancel(b *booking) {
	if from := b.beat; from != nil {
		b.beat, from.bookings[b.place] = nil, nil
		if from.live--; from.live == 0 {
			m.drop(from)
		}
	}
}

func (m *Metronome) newBeat(at float64) *beat {
	var b *beat
	if n := len(m.spare); n > 0 {
		b, m.spare = m.spare[n-1], m.spare[:n-1]
	} else {
		b = &beat{metronome: m}
		b.timer = sim.Timer{Handler: b, Rank: sim.RankUsual}
	}
	b.time = at
	m.sim.Schedule(&b.timer, at)
	return b
}

func (m *Metronome) drop(b *beat) {
	i := len(m.pending) - 1
	if m.pending[i] != b {
		i = sort.Search(i, func(i int) bool { return m.pending[i].time <= b.time })
	}
	m.pending = slices.Delete(m.pending, i, i+1)
	m.sim.Cancel(&b.timer)
	b.bookings, b.live, m.spare = b.bookings[:0], 0, append(m.spare, b)
}

func (b *beat) Fire() {
	m := b.metronome
	m.gather(b)
	for _, booked := range b.bookings {
		if booked != nil {
			booked.beat = nil
		}
	}
	m.drop(b)
	if t, ok := m.playing[0].(*Ticker); ok && len(m.playing) == 1 {
		t.playAlone()
		return
	}
	m.play()
	for _, p := range m.playing {
		p.finish()
	}
}

func (m *Metronome) gather(b *beat) {
	m.playing = m.playing[:0]
	for _, booked := range b.bookings {
		if booked != nil {
			m.playing = append(m.playing, booked.player)
		}
	}
}

func (m *Metronome) play() {
	for _, p := range m.playing {
		p.look()
	}
	for _, p := range m.playing {
		p.commit()
	}
	opening := m.sim.Now() == m.sim.Start // when a player's steps can differ from its usual ones
	if opening || !slices.Equal(m.playing, m.mergedFor) {
		m.merged, m.mergedFor = m.merged[:0], m.mergedFor[:0]
		for _, p := range m.playing {
			m.merged = append(m.merged, p.steps()...)
		}
		slices.SortFunc(m.merged, func(a, b Step) int { return cmp.Compare(a.Order, b.Order) })
		if !opening {
			m.mergedFor = append(m.mergedFor, m.playing...)
		}
	}
	for _, step := range m.merged {
		step.Do()
	}
}

func (b *beat) String() string {
	const most = 3
	text, named := "", 0
	for _, booked := range b.bookings {
		switch {
		case booked == nil:
			continue
		case named == most:
			return text + ", ..."
		case named > 0:
			text += ", "
		}
		text += booked.player.String()
		named++
	}
	return text
}
