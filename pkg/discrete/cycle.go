package discrete

import (
	"fmt"
	"strings"
)

// cycleFrom describes the circle of waits that a stuck token leads to.
func cycleFrom(t *Token) string {
	place := map[*Token]int{}
	var path []*Token
	for ; place[t] == 0; t = t.more.cause {
		path = append(path, t)
		place[t] = len(path)
	}
	const longest = 12
	cycle := path[place[t]-1:]
	var waits []string
	for _, t := range cycle[:min(len(cycle), longest)] {
		waits = append(waits, describeWait(t))
	}
	if len(cycle) > longest {
		waits = append(waits, fmt.Sprintf("and so on, for %d tokens in all", len(cycle)))
	}
	return strings.Join(waits, "; ")
}

func describeWait(t *Token) string {
	var names []string
	if t.stage == blocked {
		for _, q := range t.more.awaits.gates {
			names = append(names, q.at.String())
		}
		return fmt.Sprintf("%s at %s waits for room at %s, behind %s", t, t.keeper(), strings.Join(names, " or "), t.more.cause)
	}
	z, ok := t.at.queue.owner.(*seizer)
	if !ok {
		return fmt.Sprintf("%s waits for a server at %s, kept by %s", t, t.at, t.more.cause)
	}
	why := "behind"
	for _, l := range z.links {
		names = append(names, l.stock.String())
		if t.more.cause.Held(l.stock.Resource) > 0 {
			why = "held by"
		}
	}
	return fmt.Sprintf("%s at %s waits for %s, %s %s", t, t.at, strings.Join(names, " or "), why, t.more.cause)
}
