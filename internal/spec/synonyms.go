package spec

import "example.org/simpack/internal/source"

// otherKeys lists what people write for our keys. A line counts only in a mapping that has its key.
func otherKeys() source.Synonyms {
	return source.Synonyms{
		{"params", "parameters constants consts"},
		{"vars", "variables stocks"},
		{"name", "title label id"},
		{"description", "doc notes comment"},
		{"equations", "odes ode eqs eqns dynamics"},
		{"fsa", "fsm machine state_machine statemachine automaton"},
		{"network", "nodes queues"},
		{"parts", "components submodels modules"},
		{"run", "simulation simulate sim settings options"},
		{"measures", "outputs results metrics"},
		{"plots", "figures charts graphs"},
		{"until", "end duration time t_end tend t_max tmax t_final end_time stop_time horizon length"},
		{"start", "t0 t_start start_time begin"},
		{"step", "dt h step_size stepsize time_step timestep"},
		{"method", "solver integrator algorithm"},
		{"rtol", "tol tolerance reltol"},
		{"atol", "abstol"},
		{"replications", "reps runs repeat repeats repetitions iterations trials"},
		{"warmup", "burn_in burnin"},
		{"initial", "start init initial_state initial_value x0 ic"},
		{"enter", "entry on_enter on_entry do"},
		{"exit", "on_exit leave"},
		{"when", "condition cond trigger"},
		{"if", "when condition cond guard"},
		{"do", "action actions then effect set"},
		{"at", "time t times"},
		{"every", "interval period gap interarrival inter_arrival interarrival_time"},
		{"rate", "lambda arrival_rate hazard"},
		{"first", "start at offset"},
		{"after", "delay timeout wait"},
		{"to", "next goto target destination dest route out output"},
		{"service", "duration service_time time delay processing_time"},
		{"duration", "service delay time"},
		{"room", "queue queue_size queue_capacity queue_limit max_queue buffer"},
		{"order", "discipline queue_discipline policy"},
		{"patience", "timeout max_wait"},
		{"count", "limit max number"},
		{"capacity", "size count servers units number"},
		{"in", "input inputs from pre consume"},
		{"out", "output outputs to post produce"},
		{"gain", "k factor"},
		{"low", "min lower"},
		{"high", "max upper"},
		{"use", "file include import model"},
		{"copies", "count number n instances"},
		{"points", "data values"},
		{"between", "interpolation interp"},
	}
}

// otherWords is the same for the words that a key chooses among.
func otherWords() source.Synonyms {
	return source.Synonyms{
		{"source", "generator generate create arrival arrivals"},
		{"server", "queue process station facility service"},
		{"sink", "exit terminate dispose end"},
		{"delay", "advance wait"},
		{"seize", "request acquire"},
		{"split", "fork"},
		{"pass", "router route branch decide"},
		{"fifo", "fcfs"},
		{"lifo", "lcfs"},
		{"random", "siro"},
		{"cyclic", "round_robin"},
		{"rk45", "ode45 dopri dopri5"},
		{"stiff", "ode15s bdf radau"},
		{"auto", "lsoda"},
	}
}
