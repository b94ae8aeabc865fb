package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"
)

const (
	workFolder = "work"
	logSuffix  = ".log"
	syncEvery  = 5 * time.Second
)

// ErrUnwritable is in the error for a folder that cannot be written to.
var ErrUnwritable = errors.New("cannot write")

// reading gives back, in order, the outcomes in a folder's logs.
type reading struct {
	frames []frame // not yet loaded, by their lowest task
	loaded map[int]Outcome
	swept  int // the size of loaded after it was last cleared of what is past
}

// writing appends to a log of this process's own, so that no two ever write to one file and
// a torn end is never written after.
type writing struct {
	file    atomic.Pointer[os.File]
	pending []byte // room for a header, and then outcomes
	frame   frame
	err     error
	synced  time.Time
}

// Scan finds the work that has been done, so that Run can use it. Call it before each Run, with its shard.
func (f *Folder) Scan(shard Shard) error {
	f.shard, f.reading = shard, reading{loaded: map[int]Outcome{}}
	entries, err := os.ReadDir(filepath.Join(f.Path, workFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range entries {
		var of Shard
		if !strings.HasSuffix(entry.Name(), logSuffix) {
			continue
		}
		if _, err := fmt.Sscanf(entry.Name(), "%d-of-%d.", &of.Index, &of.Count); err == nil && of.Count > 1 {
			f.Expect(of.Count)
		}
		if shard.Count > 1 && of.Count == shard.Count && of.Index != shard.Index {
			continue
		}
		if err := f.index(filepath.Join(f.Path, workFolder, entry.Name())); err != nil {
			return err
		}
	}
	slices.SortStableFunc(f.frames, func(a, b frame) int { return cmp.Compare(a.lowest, b.lowest) })
	return nil
}

// Expect has a merge name the missing shares out of n.
func (f *Folder) Expect(n int) {
	if i, found := slices.BinarySearch(f.shareCounts, n); !found {
		f.shareCounts = slices.Insert(f.shareCounts, i, n)
	}
}

// ShareCounts lists the numbers of shares that the work has been split into.
func (f *Folder) ShareCounts() []int { return f.shareCounts }

// index lists the frames of a log, up to the first that is not whole.
func (f *Folder) index(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	var header [frameHeader]byte
	for offset := int64(0); offset+frameHeader <= info.Size(); {
		if _, err := file.ReadAt(header[:], offset); err != nil {
			return err
		}
		next, ok := parseHeader(header[:])
		if offset += frameHeader; !ok || int64(next.size) > info.Size()-offset {
			break
		}
		next.path, next.offset = path, offset
		f.frames, offset = append(f.frames, next), offset+int64(next.size)
	}
	return nil
}

// take gives the outcome of a task, or one that is not done. Tasks must be asked for in rising order.
func (f *Folder) take(task, outputs int) (Outcome, error) {
	if f == nil {
		return Outcome{}, nil
	}
	for ; len(f.frames) > 0 && f.frames[0].lowest <= task; f.frames = f.frames[1:] {
		if err := f.load(f.frames[0], task); err != nil {
			return Outcome{}, err
		}
	}
	o := f.loaded[task]
	delete(f.loaded, task)
	if !o.failed() && len(o.Values) != outputs {
		return Outcome{}, nil
	}
	return o, nil
}

// load reads a frame's outcomes from a task on. One that is damaged counts as not done.
func (f *Folder) load(fr frame, from int) error {
	if fr.highest < from {
		return nil
	}
	file, err := os.Open(fr.path)
	if err != nil {
		return err
	}
	defer file.Close()
	d := decoder{data: make([]byte, fr.size)}
	if _, err := file.ReadAt(d.data, fr.offset); err != nil || crc32.ChecksumIEEE(d.data) != fr.checksum {
		return err
	}
	for len(d.data) > 0 {
		task, o := d.outcome()
		if old, twice := f.loaded[task]; twice {
			o.picture, o.course = longer(o.picture, old.picture), longer(o.course, old.course)
		}
		if !d.short && task >= from && f.shard.from(task) == task {
			f.loaded[task] = o
		}
	}
	if len(f.loaded) > 2*f.swept+1024 {
		for task := range f.loaded {
			if task < from {
				delete(f.loaded, task)
			}
		}
		f.swept = len(f.loaded)
	}
	return nil
}

func longer(a, b []float64) []float64 {
	if len(a) >= len(b) {
		return a
	}
	return b
}

func (f *Folder) keep(task int, o *Outcome) error {
	if f == nil || f.ReadOnly {
		return nil
	}
	if len(f.pending) == 0 {
		f.pending, f.frame = append(f.pending, make([]byte, frameHeader)...), frame{lowest: task, highest: task}
	}
	f.frame.lowest, f.frame.highest = min(f.frame.lowest, task), max(f.frame.highest, task)
	if f.pending = appendOutcome(f.pending, task, o); len(f.pending) >= fullFrame {
		return f.flush()
	}
	return nil
}

func (f *Folder) flush() error {
	if f == nil {
		return nil
	}
	if len(f.pending) > 0 && f.err == nil {
		body := f.pending[frameHeader:]
		f.frame.size, f.frame.checksum = len(body), crc32.ChecksumIEEE(body)
		f.frame.putHeader(f.pending)
		f.err = f.cannotWrite(f.write(f.pending))
	}
	f.pending = f.pending[:0]
	return f.err
}

func (f *Folder) write(data []byte) error {
	if f.file.Load() == nil {
		name := fmt.Sprintf("%d-of-%d.%016x%s", max(f.shard.Index, 1), f.shard.stride(), rand.Uint64(), logSuffix)
		if err := os.MkdirAll(filepath.Join(f.Path, workFolder), 0o777); err != nil {
			return err
		}
		file, err := os.OpenFile(filepath.Join(f.Path, workFolder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		f.file.Store(file)
	}
	_, err := f.file.Load().Write(data)
	return err
}

// syncSometimes bounds what a crash of the machine can lose. It may run beside keep.
func (f *Folder) syncSometimes() error {
	if f == nil || f.file.Load() == nil || time.Since(f.synced) < syncEvery {
		return nil
	}
	f.synced = time.Now()
	return f.cannotWrite(f.file.Load().Sync())
}

func (f *Folder) finish() error {
	err := f.flush()
	if f != nil && f.file.Load() != nil {
		file := f.file.Swap(nil)
		err = cmp.Or(err, f.cannotWrite(file.Sync()), f.cannotWrite(file.Close()))
	}
	return err
}

func (f *Folder) cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w to %s: %w", ErrUnwritable, f.Path, cmp.Or(errors.Unwrap(err), err))
}
