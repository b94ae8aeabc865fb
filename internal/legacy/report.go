package legacy

import (
	"regexp"
	"strings"
)

// Printed gives a test of whether the report of a format shows a result: the original's figures, and little else.
// The test takes the kind of the result's owner, and its dotted name. It is nil for YAML, whose report shows all.
func Printed(format Format) func(kind, name string) bool {
	const network = `network network\.(entered|left|lost|population|time\.mean|time\.max)`
	patterns := map[Format][]string{
		SimDat: {
			network, `measure .*`,
			`server .*\.(capacity|served|service\.mean|utilization|arrived|immediate|wait\.mean|(busy|waiting)(\.mean|\.max)?)`,
		},
		GPSS: {
			network, `measure clock`, `(variable|level|tally) .*`, `resource .*\.(utilization|busy(\.mean|\.max)?)`,
			`seize [^.]*\.(arrived|served|waiting(\.mean|\.max)?|wait\.mean)`,
		},
		NBDS: {
			network, `measure (clock|(que|rqu|srv)\d+_.*)`, `variable (gvar\d+|rsc\d+_capacity)`, `(level|tally) .*`,
			`\w+ (que|rqu)\d+\.(balked|waiting(\.mean|\.sd|\.max)?|wait\.(mean|sd|max))`, `\w+ pmt\d+\.(arrived|balked)`,
			`\w+ (act|rsc)\d+\.(arrived|preempted|busy(\.mean|\.sd|\.max)?)`, `source .*\.created`, `sink [^.]*\.count`,
		},
	}[format]
	if patterns == nil {
		return nil
	}
	shown := regexp.MustCompile(`^(` + strings.Join(patterns, "|") + `)$`)
	return func(kind, name string) bool { return shown.MatchString(kind + " " + name) }
}
