package compile

import (
	"cmp"

	"example.org/simpack/internal/source"
)

// A budget bounds the time and memory of compiling, which copies can make far more than a file's size suggests.
type budget struct {
	spent  int
	latest source.Pos
}

// termsPerName is about what a declared name costs, beside a term of an expression.
const termsPerName = 20

type tooLarge struct{}

// spend counts terms, and gives up compiling past the limit.
func (c *compiler) spend(terms int) {
	if c.spent += terms; c.spent > c.options.Limits.Terms && !c.sealed {
		panic(tooLarge{})
	}
}

// foresee gives up at once if so many more terms would pass the limit.
func (c *compiler) foresee(terms float64, pos source.Pos) {
	if float64(c.spent)+terms > float64(c.options.Limits.Terms) {
		c.latest = pos
		panic(tooLarge{})
	}
}

func (c *compiler) catchTooLarge() {
	switch failure := recover(); failure {
	case nil:
	case tooLarge{}:
		c.errorf(cmp.Or(c.latest, c.root.node.Pos), "with its copies written out, the model passes the limit of %d terms", c.options.Limits.Terms)
	default:
		panic(failure)
	}
}
