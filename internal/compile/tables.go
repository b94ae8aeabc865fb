package compile

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/internal/table"
)

// A function is a table, loaded when first needed.
type function struct {
	name  string
	scope *scope
	node  *spec.Node
	once  lazy
	table *table.Table // nil after a fault
	host  int
}

func (c *compiler) declareTables(sc *scope) {
	for _, entry := range sc.node.Get("tables").Pairs() {
		name := entry.Key.Text
		if !expr.IsName(name) || expr.IsReserved(name) {
			c.errorf(entry.Key.Pos, "%q cannot name a table", source.Excerpt(name))
			continue
		}
		f := &function{name: name, scope: sc, node: entry.Value}
		f.once = lazy{name: sc.qualify(name), pos: entry.Key.Pos, compute: func() term {
			c.buildTable(f)
			return c.unknown()
		}}
		if sc.tables == nil {
			sc.tables = map[string]*function{}
		}
		sc.tables[name] = f
		c.later(func() { c.load(f) })
	}
}

func (sc *scope) table(name string) *function {
	for ; sc != nil; sc = sc.outward() {
		if f := sc.tables[name]; f != nil {
			return f
		}
	}
	return nil
}

func (c *compiler) load(f *function) *table.Table {
	c.force(&f.once)
	return f.table
}

func (c *compiler) buildTable(f *function) {
	faults := c.errs.Len()
	xs, ys := c.readPoints(f)
	repeat := c.constant(f.scope.site(f.name+".repeat"), f.node.Get("repeat"), positive, 0)
	if xs == nil || c.errs.Len() > faults {
		return
	}
	t, err := table.New(xs, ys, f.node.Get("between").Str() == "step", repeat)
	if err != nil {
		pos, points := f.node.Pos, f.node.Get("points").List()
		if point := new(table.PointError); errors.As(err, &point) && point.Index < len(points) {
			pos = points[point.Index].Pos
		}
		c.errorf(pos, "the table %s: %v", f.name, err)
		return
	}
	f.table = t
	f.host = c.newHost(&host{
		stepwise: t.Step(),
		table:    t,
		bind:     func(*Run) func([]float64) float64 { return func(args []float64) float64 { return t.At(args[0]) } },
		freeze:   func(call, gate *ir.Node) *ir.Node { return c.freezeTable(f, call, gate) },
	})
}

func (c *compiler) readPoints(f *function) (xs, ys []float64) {
	file := f.node.Get("file")
	if file == nil {
		at := f.scope.site("a point of " + f.name)
		for _, point := range f.node.Get("points").List() {
			xs = append(xs, c.constant(at, point.Items[0], finite, 0))
			ys = append(ys, c.constant(at, point.Items[1], anyNumber, 0))
		}
		return xs, ys
	}
	if points, ok := c.columns[f.node]; ok {
		return points[0], points[1]
	}
	if path, data, ok := c.readFile(file); ok {
		var err error
		xs, ys, err = table.Columns(path, data, f.node.Get("x").Str(), f.node.Get("y").Str())
		if fault := (source.Error{Pos: file.Pos}); errors.As(err, &fault) {
			c.errorf(fault.Pos, "%s", fault.Message)
		} else if err != nil {
			c.errorf(file.Pos, "%v", err)
		}
	}
	if c.columns == nil {
		c.columns = map[*spec.Node][2][]float64{}
	}
	c.columns[f.node] = [2][]float64{xs, ys}
	return xs, ys
}

// beside gives the path of the file that a scalar names, which is relative to the scalar's own.
func beside(name *spec.Node) string {
	path := filepath.FromSlash(name.Text)
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(name.Pos.File), path)
}

func (c *compiler) readFile(name *spec.Node) (path string, data []byte, ok bool) {
	path = beside(name)
	data, err := c.options.ReadFile(path)
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		err = pathError.Err
	}
	if err != nil {
		c.errorf(name.Pos, "cannot read %s: %v", path, err)
	}
	return path, data, err == nil
}

// findTable resolves the name of a table, which may be dotted, in a name or a call.
func (c *compiler) findTable(at *site, e *expr.Expr) *function {
	if len(e.Path) == 0 {
		c.errorf(at.pos(e.Offset), "%s is not the name of a table", source.Excerpt(e.Text))
		return nil
	}
	last, from := e.Path[len(e.Path)-1], at.scope
	f := from.table(last.Name)
	if len(e.Path) > 1 {
		owner := c.resolve(at, &expr.Expr{Kind: expr.Name, Path: e.Path[:len(e.Path)-1]})
		if owner == nil {
			return nil
		}
		if owner.inner == nil && slices.Contains(memberNames(owner), last.Name) {
			c.errorf(at.pos(last.Offset), "%s is a statistic, and takes no brackets", last.Name)
			return nil
		}
		if f, from = nil, owner.inner; from != nil {
			f = from.tables[last.Name]
		}
	}
	if f == nil {
		var known []string
		for sc := from; sc != nil; sc = sc.outward() {
			known = slices.AppendSeq(known, maps.Keys(sc.tables))
		}
		c.errorf(at.pos(last.Offset), "unknown table %q%s", last.Name, source.Hint(last.Name, known))
	}
	return f
}

func (c *compiler) lowerTableCall(at *site, e *expr.Expr) term {
	f := c.findTable(at, e)
	if f == nil || !c.takes(at, e, 1, 1) {
		return c.unknown()
	}
	n := c.lookUp(f, c.lower(at, e.Args[0]).node)
	c.noteOrigin(n, at, e)
	return term{node: n}
}

// lookUp gives a table's value at x.
func (c *compiler) lookUp(f *function, x *ir.Node) *ir.Node {
	switch {
	case c.load(f) == nil:
		return c.unknown().node
	case x.Op == ir.Const:
		return c.graph.Const(f.table.At(x.Value))
	}
	return c.graph.Call(f.host, false, x)
}

// tableSlope gives the slope of a table at x, which is continuous.
func (c *compiler) tableSlope(t *table.Table, x *ir.Node) *ir.Node {
	return c.graph.Call(c.newHost(&host{
		stepwise: true,
		bind: func(*Run) func([]float64) float64 {
			return func(args []float64) float64 { return t.Piece(args[0]).Slope }
		},
		freeze: func(call, gate *ir.Node) *ir.Node { return c.read(c.newPieceSwitch(t, call, gate).slope) },
	}), false, x)
}
