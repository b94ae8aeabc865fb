package spec

// RunKey is a key of the run section that holds one value, and so can be a flag.
type RunKey struct {
	Name, About string
	Choices     []string // nil if it is an expression
}

// RunKeys lists those keys.
func RunKeys() (keys []RunKey) {
	for _, k := range runRecord().keys {
		if !k.shape.takes(List) {
			choices, _ := k.shape.(choice)
			keys = append(keys, RunKey{k.name, k.about, choices})
		}
	}
	return keys
}
