package experiment

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

func logsIn(t *testing.T, path string) []string {
	logs, err := filepath.Glob(filepath.Join(path, workFolder, "*"))
	if err != nil || logs == nil {
		t.Fatal("there are no logs", err)
	}
	return logs
}

// A kill or a full disk cuts a log anywhere, and a crash of the machine can leave anything in it.
func TestDamagedLogsCostOnlyTime(t *testing.T) {
	program := build(t, mixed, 60)
	plan, random := Single(program), rand.New(rand.NewPCG(1, 2))
	want, path := everything(t, program, plan, Options{}), t.TempDir()
	everything(t, program, plan, Options{Folder: begin(t, path, plan)})
	for round := range 12 {
		for _, log := range logsIn(t, path) {
			data, _ := os.ReadFile(log)
			switch at := random.IntN(len(data) + 1); round % 3 {
			case 0:
				data = data[:at]
			case 1:
				clear(data[at:])
			default:
				data = slices.Concat(data[:at], []byte{0xff}, data[min(at+1, len(data)):])
			}
			if err := os.WriteFile(log, data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got := everything(t, program, plan, Options{Folder: begin(t, path, plan)}); got != want {
			t.Fatalf("round %d gives other results", round)
		}
	}
	before := logsIn(t, path)
	if everything(t, program, plan, Options{Folder: begin(t, path, plan)}); !slices.Equal(before, logsIn(t, path)) {
		t.Error("finished work is done again")
	}
}

func TestRunsWithoutTracesAreMadeAgainForThem(t *testing.T) {
	program := build(t, mixed, 20)
	plan, path, repeats := Single(program), t.TempDir(), 0
	conduct(t, program, plan, Options{Folder: begin(t, path, plan)})
	for range 2 {
		got := everything(t, program, plan, Options{Folder: begin(t, path, plan), Repeating: func() { repeats++ }})
		if got != everything(t, program, plan, Options{}) || repeats != 1 {
			t.Errorf("the results differ, or runs were made again %d times", repeats)
		}
	}
}

func TestSharesThatStartTogetherAgreeOnTheFolder(t *testing.T) {
	program := build(t, mixed, 50)
	plan, path := Single(program), filepath.Join(t.TempDir(), "new", "folder")
	var shares sync.WaitGroup
	for _, index := range []int{1, 2, 4, 5, 6} {
		shares.Go(func() { conduct(t, program, plan, Options{Folder: begin(t, path, plan), Shard: Shard{index, 8}}) })
	}
	shares.Wait()
	missing := conduct(t, program, plan, Options{Folder: begin(t, path, plan), Merge: true}).Missing
	if shares := Ranges(missing.Shares(8)); shares != "3,7-8" || missing.Tasks != 18 {
		t.Errorf("%d runs are missing, in the shares %s", missing.Tasks, shares)
	}
}

func TestNoBodyMakesTheDecoderPanic(t *testing.T) {
	whole := appendOutcome(nil, 300, &Outcome{Ended: "until", Values: []float64{1, 2}, Warnings: []string{"a", ""}, course: []float64{3}})
	for cut := range len(whole) + 1 {
		d := decoder{data: whole[:cut]}
		if task, o := d.outcome(); d.short != (cut < len(whole)) || !d.short && (task != 300 || len(o.Warnings) != 2 || o.course[0] != 3) {
			t.Errorf("%d of %d bytes give %v, %v", cut, len(whole), task, o)
		}
	}
}
