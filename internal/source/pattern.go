package source

import (
	"regexp"
	"sync"
)

// Pattern gives a regular expression that is compiled when first used, so that start-up does not pay for it.
func Pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}
