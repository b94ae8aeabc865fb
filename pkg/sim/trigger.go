package sim

// Trigger is a reason to act. It belongs to one owner, which passes on its own Reset, Start and Stop.
type Trigger interface {
	// Init is called once. The trigger calls alert when it falls due; the owner then calls Take.
	Init(scope *Scope, name string, rank Rank, alert func())
	Reset()
	Start()
	Stop()
	// Take reports whether the trigger is due at this instant, even if it has not yet called alert,
	// and uses that firing up. A timed firing that is stopped untaken is due again on resuming.
	Take() bool
}

// Event is a component that acts each time its trigger fires.
type Event struct {
	Name    string
	Trigger Trigger
	// If, when set, must hold for a firing to count.
	If func() bool
	Do func()
	// Rank, when set, replaces RankUsual.
	Rank *Rank
}

// Init implements Component.
func (e *Event) Init(scope *Scope) {
	rank := RankUsual
	if e.Rank != nil {
		rank = *e.Rank
	}
	if repeating, ok := e.Trigger.(*every); ok {
		repeating.Init(scope, e.Name, rank, func() { repeating.act(e) })
		return
	}
	e.Trigger.Init(scope, e.Name, rank, func() {
		if e.Trigger.Take() {
			e.act()
		}
	})
}

func (e *Event) act() {
	if e.If == nil || e.If() {
		e.Do()
	}
}

// Reset implements Component.
func (e *Event) Reset() { e.Trigger.Reset() }

// Start implements Component.
func (e *Event) Start() { e.Trigger.Start() }

// Stop implements Component.
func (e *Event) Stop() { e.Trigger.Stop() }

// ClearStats implements Component.
func (e *Event) ClearStats() {}
