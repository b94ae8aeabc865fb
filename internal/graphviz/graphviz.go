// Package graphviz lays out graphs with Graphviz's dot, which it sets up on first use.
package graphviz

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/goccy/go-graphviz/cgraph"
	"github.com/goccy/go-graphviz/gvc"

	"example.org/simpack/internal/graphviz/postpone"
)

// Point is a place in points, with y going down.
type Point struct{ X, Y float64 }

// Box is the place of a node or a cluster.
type Box struct{ Min, Max Point }

// Route is the place of an edge.
type Route struct {
	// Curve is a start, and three more points for each cubic piece.
	Curve []Point
	// Head and Tail are where arrows end, beyond the curve; nil where there is none.
	Head, Tail *Point
	Label      Point // its centre
}

// Layout has the nodes and clusters of a graph by name, and its edges by their attribute id.
type Layout struct {
	Size   Point
	Boxes  map[string]Box
	Routes map[string]Route
}

// The library has one instance for the whole process.
var library struct {
	sync.Mutex
	context *gvc.Context
}

// Arrange lays out a graph that is written in DOT.
func Arrange(dot string) (*Layout, error) {
	text, err := run(dot)
	if err != nil {
		return nil, fmt.Errorf("the layout failed: %w", err)
	}
	var graph struct {
		Bounds  string `json:"bb"`
		Objects []struct {
			Name, Pos, Width, Height string
			Bounds                   string `json:"bb"`
		}
		Edges []struct{ ID, Pos, Lp string }
	}
	if err := json.Unmarshal(text, &graph); err != nil {
		return nil, fmt.Errorf("the layout is unreadable: %w", err)
	}
	bounds := numbers(graph.Bounds)
	l := &Layout{Size: Point{bounds[2], bounds[3]}, Boxes: map[string]Box{}, Routes: map[string]Route{}}
	for _, o := range graph.Objects {
		if o.Pos == "" {
			b := numbers(o.Bounds)
			l.Boxes[o.Name] = Box{Point{b[0], l.Size.Y - b[3]}, Point{b[2], l.Size.Y - b[1]}}
			continue
		}
		const halfInch = 36
		c, w, h := l.point(o.Pos), numbers(o.Width)[0]*halfInch, numbers(o.Height)[0]*halfInch
		l.Boxes[o.Name] = Box{Point{c.X - w, c.Y - h}, Point{c.X + w, c.Y + h}}
	}
	for _, e := range graph.Edges {
		l.Routes[e.ID] = l.route(e.Pos, e.Lp)
	}
	return l, nil
}

func (l *Layout) route(pos, label string) Route {
	r := Route{Label: l.point(label)}
	for word := range strings.FieldsSeq(pos) {
		switch {
		case strings.HasPrefix(word, "e,"):
			r.Head = new(l.point(word[2:]))
		case strings.HasPrefix(word, "s,"):
			r.Tail = new(l.point(word[2:]))
		default:
			r.Curve = append(r.Curve, l.point(word))
		}
	}
	return r
}

func (l *Layout) point(text string) Point {
	n := numbers(text)
	return Point{n[0], l.Size.Y - n[1]}
}

func numbers(text string) (values [4]float64) {
	for i, word := range strings.SplitN(text, ",", len(values)) {
		values[i], _ = strconv.ParseFloat(word, 64) // an absent attribute is 0
	}
	return values
}

func run(dot string) (text []byte, err error) {
	library.Lock()
	defer library.Unlock()
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("%v", failure)
		}
	}()
	ctx := context.Background()
	if library.context == nil {
		initialize()
		if library.context, err = gvc.New(ctx); err != nil {
			return nil, err
		}
	}
	graph, err := cgraph.ParseBytes([]byte(dot))
	if err != nil {
		return nil, err
	}
	defer graph.Close()
	if err := library.context.Layout(ctx, graph, "dot"); err != nil {
		return nil, err
	}
	defer func() { _ = library.context.FreeLayout(ctx, graph) }()
	var out bytes.Buffer
	err = library.context.RenderData(ctx, graph, "json0", &out)
	return out.Bytes(), err
}

// initialize has the library keep its machine code in the user's own cache. It would take the
// temporary folder, where anyone could put code of their own.
func initialize() {
	cache, err := os.UserCacheDir()
	if cache = filepath.Join(cache, "simpack"); err != nil || os.MkdirAll(cache, 0o700) != nil {
		cache = os.DevNull // in which nothing can be made, so there is no cache
	}
	if old, wasSet := os.LookupEnv("TMPDIR"); wasSet {
		defer os.Setenv("TMPDIR", old)
	} else {
		defer os.Unsetenv("TMPDIR")
	}
	os.Setenv("TMPDIR", cache)
	postpone.Initialize()
}
