package spec

import "gopkg.in/yaml.v3"

// textPerNode is how many bytes of text count as one more node, so that aliases cannot multiply a long text for free.
const textPerNode = 64

// extent is the size of a tree with its aliases expanded.
type extent struct{ nodes, depth int }

// withinLimits measures a tree without expanding it, and reports the first place where it is too large.
func (r *reader) withinLimits(root *yaml.Node) bool {
	_, ok := r.measure(root, 0, map[*yaml.Node]extent{})
	return ok
}

// measure keeps in anchors the extent of each anchored node that it has finished.
func (r *reader) measure(y *yaml.Node, above int, anchors map[*yaml.Node]extent) (extent, bool) {
	size := extent{nodes: 1 + (len(y.Value)+len(y.HeadComment)+len(y.LineComment))/textPerNode}
	switch y.Kind {
	case yaml.AliasNode:
		var finished bool
		if size, finished = anchors[y.Alias]; !finished {
			r.errs.Add(r.pos(y), "the alias *%s is inside the value that it names, which makes a cycle", y.Value)
			return size, false
		}
	case yaml.SequenceNode, yaml.MappingNode:
		size.depth = 1
	}
	if above+size.depth > r.limits.Depth {
		r.errs.Add(r.pos(y), "nesting is deeper than the limit of %d levels", r.limits.Depth)
		return size, false
	}
	for _, child := range y.Content {
		inner, ok := r.measure(child, above+1, anchors)
		if !ok {
			return size, false
		}
		if inner.nodes > r.limits.Nodes-size.nodes {
			r.errs.Add(r.pos(child), "with its aliases expanded, the file passes the limit of %d keys and values", r.limits.Nodes)
			return size, false
		}
		size = extent{size.nodes + inner.nodes, max(size.depth, inner.depth+1)}
	}
	if y.Anchor != "" {
		anchors[y] = size
	}
	return size, true
}
