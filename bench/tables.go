package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// The tables are Markdown, and are printed a row at a time.

func (b *bench) heading(cells ...string) {
	fmt.Fprintln(b.out)
	b.row(cells...)
	fmt.Fprintln(b.out, strings.Repeat("|"+strings.Repeat("-", 14), len(cells))+"|")
}

func (b *bench) row(cells ...string) {
	for _, cell := range cells {
		fmt.Fprintf(b.out, "| %-12s ", cell)
	}
	fmt.Fprintln(b.out, "|")
}

func seconds(d time.Duration) string      { return fmt.Sprintf("%.2f s", d.Seconds()) }
func milliseconds(d time.Duration) string { return fmt.Sprintf("%.0f ms", 1000*d.Seconds()) }
func (c cost) memory() string             { return fmt.Sprintf("%.0f MB", c.megabytes) }

// failed notes an error, if there is one.
func (b *bench) failed(name string, err error) bool {
	if err != nil {
		b.faults = append(b.faults, fmt.Errorf("%s: %w", name, err))
	}
	return err != nil
}

func (b *bench) compare(ctx context.Context, works []work) {
	b.heading("Model", "CPU time", "Memory", "Peer", "Its time", "Its memory", "Ratio")
	for _, w := range works {
		var rivals []rival
		commands := [][]string{b.ours(w.model, 1)}
		for _, r := range w.rivals {
			if program := b.peer(ctx, r.source); program != nil {
				rivals = append(rivals, r)
				commands = append(commands, append(slices.Clone(program), w.model, fmt.Sprint(r.scale)))
			}
		}
		if costs, err := best(ctx, b.runs, commands...); !b.failed(w.model, err) {
			b.ratios(w.model, costs[0], rivals, costs[1:])
		}
	}
}

func (b *bench) ratios(model string, ours cost, rivals []rival, theirs []cost) {
	if len(rivals) == 0 {
		b.row(model, seconds(ours.cpu), ours.memory(), "missing", "", "", "")
	}
	for i, r := range rivals {
		whole := time.Duration(float64(theirs[i].cpu) / r.scale)
		ratio := fmt.Sprintf("%#.2g", float64(ours.cpu)/float64(whole))
		if b.failed(model, r.check(ours.output, theirs[i].output)) {
			ratio = "disagrees"
		}
		b.row(model, seconds(ours.cpu), ours.memory(), r.label, seconds(whole), theirs[i].memory(), strings.TrimSuffix(ratio, "."))
	}
}

func (b *bench) grow(ctx context.Context, works []work) {
	b.heading("Model", "Time × 10", "Growth", "Memory × 10", "Growth")
	for _, w := range works {
		costs, err := best(ctx, b.runs, b.ours(w.model, 1), b.ours(w.model, 10))
		if b.failed(w.model, err) {
			continue
		}
		small, large := costs[0], costs[1]
		b.row(w.model, seconds(large.cpu), fmt.Sprintf("%.1f", float64(large.cpu)/float64(small.cpu)),
			large.memory(), fmt.Sprintf("%.1f", large.megabytes/small.megabytes))
	}
}

func (b *bench) startUp(ctx context.Context) {
	plain := []string{b.simpack, "run", "tea"}
	plotted := append(slices.Clone(plain), "--plot", filepath.Join(b.dir, "tea.png"))
	costs, err := best(ctx, 5*b.runs, plain, plotted)
	if b.failed("startup", err) {
		return
	}
	b.heading("Start-up", "Elapsed", "CPU time", "Memory")
	for i, name := range []string{"run tea", "with a PNG"} {
		b.row(name, milliseconds(costs[i].wall), milliseconds(costs[i].cpu), costs[i].memory())
	}
}

// share times replications on one worker and on two, which needs two idle cores.
func (b *bench) share(ctx context.Context) {
	b.heading("Replications", "1 worker", "2 workers", "Speed-up")
	for _, w := range []struct {
		model, replications string
		scale               float64
	}{{"queue", "10000", 1e-4}, {"network", "200", 0.01}, {"reactions", "200", 0.01}, {"ensemble", "30000", 1}} {
		one := append(b.ours(w.model, w.scale), "--replications", w.replications)
		costs, err := best(ctx, 3*b.runs, one, append(slices.Clone(one), "--workers", "2"))
		if !b.failed(w.model, err) {
			b.row(w.replications+" "+w.model, seconds(costs[0].wall), seconds(costs[1].wall),
				fmt.Sprintf("%.2f", float64(costs[0].wall)/float64(costs[1].wall)))
		}
	}
}
