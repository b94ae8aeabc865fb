// Command bench times simpack beside C++ and SimPy programs that do the same work, and checks that their
// answers agree. docs/performance.md gives its method and results.
//
//	go run ./bench [-runs N] [-simpack FILE] [NAME ...]
//
// A name is that of a model in bench/models, "startup", "workers" or "growth". With none, it does all but growth,
// which takes minutes. The exit status is 1 if a program could not be built or run, or if answers differ.
package main

import (
	"context"
	"embed"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
)

//go:embed models peers
var sources embed.FS

type plan struct {
	works                    []work
	startup, workers, growth bool
}

func main() {
	runs := flag.Int("runs", 3, "take the best of this many runs")
	simpack := flag.String("simpack", "", "time this binary, and do not build one")
	flag.Usage = func() {
		fmt.Fprintf(os.Stderr, "usage: go run ./bench [flags] [NAME ...]\nnames: %s\n", strings.Join(names(), " "))
		flag.PrintDefaults()
	}
	flag.Parse()
	p, err := choose(flag.Args())
	if *runs < 1 {
		err = errors.New("-runs must be at least 1")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	if err := p.carryOut(*simpack, *runs); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func names() (all []string) {
	for _, w := range works() {
		all = append(all, w.model)
	}
	return append(all, "startup", "workers", "growth")
}

// choose reads the command line. Growth is of the models named, or else of all.
func choose(asked []string) (plan, error) {
	for _, name := range asked {
		if !slices.Contains(names(), name) {
			return plan{}, fmt.Errorf("%q is none of: %s", name, strings.Join(names(), " "))
		}
	}
	wanted := func(name string) bool { return len(asked) == 0 || slices.Contains(asked, name) }
	p := plan{startup: wanted("startup"), workers: wanted("workers"), growth: slices.Contains(asked, "growth")}
	p.works = slices.DeleteFunc(works(), func(w work) bool { return !slices.Contains(asked, w.model) })
	if len(asked) == 0 || p.growth && len(p.works) == 0 {
		p.works = works()
	}
	return p, nil
}

func (p plan) carryOut(simpack string, runs int) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	dir, err := os.MkdirTemp("", "simpack-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{dir: dir, simpack: simpack, runs: runs, out: os.Stdout, peers: map[string]built{}}
	if err := b.prepare(ctx); err != nil {
		return err
	}
	if p.growth {
		b.grow(ctx, p.works)
	} else if len(p.works) > 0 {
		b.compare(ctx, p.works)
	}
	if p.startup {
		b.startUp(ctx)
	}
	if p.workers {
		b.share(ctx)
	}
	if ctx.Err() != nil {
		return errors.New("interrupted")
	}
	return errors.Join(b.faults...)
}
