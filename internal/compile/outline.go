package compile

import "example.org/simpack/internal/spec"

// Outline is the tree of a model's scopes, with the first of any copies standing for them all.
type Outline struct {
	Name, Path string     // Path is dotted, with the copy's index
	Node       *spec.Node // its sections; for a used file, that file's
	With       *spec.Node
	Used       bool // it comes from a file, and sees no names further out
	Copies     int  // 0 unless it has copies
	Inner      map[string]*Outline
}

// Outline returns the outline of the whole model. A part with no copies at all is left out.
func (p *Program) Outline() *Outline { return p.compiler.root.outline(p.Name) }

func (sc *scope) outline(name string) *Outline {
	o := &Outline{Name: name, Path: sc.path, Node: sc.node, With: sc.with, Used: sc.sealed, Inner: map[string]*Outline{}}
	for name, sym := range sc.symbols {
		if len(sym.copies) > 0 {
			o.Inner[name] = sym.copies[0].outline(name)
			o.Inner[name].Copies = len(sym.copies)
		} else if sym.inner != nil {
			o.Inner[name] = sym.inner.outline(name)
		}
	}
	return o
}
