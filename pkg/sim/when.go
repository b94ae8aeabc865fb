package sim

// When returns a trigger that fires as the condition becomes true. One that already holds when the
// trigger starts must first become false.
func When(condition Formula) Trigger { return &edge{condition: condition} }

type edge struct {
	condition         Formula
	prime, sense, act *Watcher
	primed, was, due  bool
}

func (e *edge) Init(scope *Scope, name string, rank Rank, alert func()) {
	// The first look waits until all that starts with the trigger has started.
	e.prime = scope.Watch(name, Prepare, Formula{}, func() { e.was, e.primed = e.condition.Eval() != 0, true })
	// Every edge is seen before any acts, so that one event cannot hide a change from another.
	e.sense = scope.Watch(name, Sense, e.condition, e.look)
	e.act = scope.Watch(name, Act, Formula{}, func() {
		if s := scope.sim; s.Trace != nil && e.due {
			s.Trace(scope.Qualify(name))
		}
		alert()
	})
	e.act.Rank = rank
}

func (e *edge) look() {
	is := e.condition.Eval() != 0
	if is && !e.was && e.primed {
		e.due = true
		e.act.Wake()
	}
	e.was = is
}

func (e *edge) Reset() {}

func (e *edge) Start() {
	e.prime.Start()
	e.sense.Start()
	e.act.Start()
	e.prime.Wake()
}

func (e *edge) Stop() {
	e.prime.Stop()
	e.sense.Stop()
	e.act.Stop()
	e.primed, e.due = false, false
}

func (e *edge) Take() bool {
	due := e.due
	e.due = false
	return due
}

// While returns a trigger that is due whenever the condition is true, also when it starts.
func While(condition Formula) Trigger { return &level{condition: condition} }

type level struct {
	condition Formula
	watcher   *Watcher
}

func (l *level) Init(scope *Scope, name string, rank Rank, alert func()) {
	l.watcher = scope.Watch(name, Act, l.condition, func() {
		if l.Take() {
			alert()
		}
	})
	l.watcher.Rank = rank
}

func (l *level) Reset() {}

func (l *level) Start() {
	l.watcher.Start()
	l.watcher.Wake()
}

func (l *level) Stop()      { l.watcher.Stop() }
func (l *level) Take() bool { return l.watcher.on && l.condition.Eval() != 0 }
