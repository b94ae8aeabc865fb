package load_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// FuzzGarbledModels changes the structure of the examples. Most come out faulty, and the compiler
// must get through all of each to report it.
func FuzzGarbledModels(f *testing.F) {
	texts, keys := examples(f), schemaKeys()
	for seed := range uint64(400) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) { loadAndRun(t, garbled(texts, keys, seed)) })
}

func schemaKeys() (keys []string) {
	for _, match := range regexp.MustCompile(`"(\w+)"`).FindAllStringSubmatch(string(spec.Schema()), -1) {
		keys = append(keys, match[1])
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func garbled(texts [][]byte, keys []string, seed uint64) []byte {
	rng := rand.New(rand.NewPCG(seed, 1))
	text := pick(rng, texts)
	for range 1 + rng.IntN(3) {
		root := spec.Parse("model.yaml", text, spec.Limits{}, new(source.Errors))
		g, other := garbler{rng: rng, keys: keys}, garbler{}
		g.gather(root)
		other.gather(spec.Parse("model.yaml", pick(rng, [][]byte{text, pick(rng, texts)}), spec.Limits{}, new(source.Errors)))
		if len(g.entries) > 0 {
			g.change(pick(rng, other.entries))
		}
		text = spec.Format(root)
	}
	return text
}

type garbler struct {
	rng     *rand.Rand
	keys    []string
	maps    []*spec.Node
	entries []*spec.Entry
}

func (g *garbler) gather(n *spec.Node) {
	if len(n.Entries) > 0 {
		g.maps = append(g.maps, n)
	}
	for _, item := range n.Items {
		g.gather(item)
	}
	for i := range n.Entries {
		g.entries = append(g.entries, &n.Entries[i])
		g.gather(n.Entries[i].Value)
	}
}

// change makes one change, which may use an entry from elsewhere.
func (g *garbler) change(foreign *spec.Entry) {
	entry, in := pick(g.rng, g.entries), pick(g.rng, g.maps)
	switch g.rng.IntN(8) {
	case 0:
		entry.Value = foreign.Value
	case 1:
		in.Put(foreign.Key.Text, foreign.Value)
	case 2:
		in.Put(pick(g.rng, []string{foreign.Key.Text, pick(g.rng, g.keys)}), g.value())
	case 3:
		i := g.rng.IntN(len(in.Entries))
		in.Entries = slices.Delete(in.Entries, i, i+1)
	case 4:
		if name := g.word().Text; !slices.ContainsFunc(g.maps, func(n *spec.Node) bool { return n.Has(name) }) {
			entry.Key.Text = name
		}
	case 5:
		same := g.word()
		for i := range in.Entries {
			in.Entries[i].Value = same
		}
	default:
		entry.Value = g.value()
	}
}

func (g *garbler) word() *spec.Node {
	name := pick(g.rng, g.entries).Key.Text
	odd := strings.Fields("else 0 1 -1 0.5 inf true false t token network index k node signal resource ( x' a.b a[1] token.a lowest(a) 1<2")
	return spec.NewScalar(pick(g.rng, []string{name, name, pick(g.rng, odd), pick(g.rng, odd), pick(g.rng, g.keys)}), source.Pos{})
}

func (g *garbler) value() *spec.Node {
	n := g.word()
	switch g.rng.IntN(8) {
	case 0:
		n = spec.NewList(n.Pos)
		for range g.rng.IntN(3) {
			n.Items = append(n.Items, g.value())
		}
	case 1:
		n = spec.NewMap(n.Pos)
		for range g.rng.IntN(3) {
			n.Put(g.word().Text, g.value())
		}
	}
	return n
}
