// Package safefile writes a file whole or not at all: the new text goes to a temporary file beside
// the old one, and takes its name only when all of it is on the disk.
package safefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// File is an output in the making. Its first error sticks. It is not buffered.
type File struct {
	name   string // as the user gave it
	out    io.Writer
	file   *os.File // nil for standard output, and once closed
	target string   // what file will be renamed to; "" if it is written in place
	err    error
}

// Create opens an output, so that a bad path is found before any work is done. "-" is stdout.
// A device or a pipe is written in place; a symbolic link is followed, and stays a link.
func Create(path string, stdout io.Writer) (*File, error) {
	if IsStdout(path) {
		return &File{name: "standard output", out: stdout}, nil
	}
	f := &File{name: path}
	if err := f.open(); err != nil {
		f.Discard()
		return nil, f.explain(err)
	}
	f.out = f.file
	return f, nil
}

// IsStdout reports whether a path stands for standard output.
func IsStdout(path string) bool { return path == "-" || path == "/dev/stdout" }

// Write replaces a file with data.
func Write(path string, data []byte) error {
	f, err := Create(path, os.Stdout)
	if err != nil {
		return err
	}
	_, _ = f.Write(data) // Commit gives the error
	return f.Commit()
}

func (f *File) open() error {
	old, err := os.Stat(f.name)
	switch {
	case f.name == "":
		return errors.New("the name is empty")
	case err == nil && old.IsDir() || os.IsPathSeparator(f.name[len(f.name)-1]):
		return errors.New("it is a folder")
	case err == nil && (!old.Mode().IsRegular() || isDescriptor(f.name)):
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	case err == nil:
		probe, err := os.OpenFile(f.name, os.O_WRONLY, 0) // renaming would replace a read-only file
		if err != nil {
			return err
		}
		probe.Close()
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	target := followLinks(f.name)
	folder, _ := filepath.Split(target)
	f.file, err = os.OpenFile(fmt.Sprintf("%s.simpack-%016x.tmp", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if _, missing := os.Stat(folder + "."); err != nil && errors.Is(missing, fs.ErrNotExist) {
		return fmt.Errorf("there is no folder %s", filepath.Clean(folder))
	} else if err != nil {
		return err
	}
	f.target = target
	if old != nil {
		_ = f.file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return nil
}

// isDescriptor reports whether a path names a file that the shell has opened.
func isDescriptor(path string) bool {
	return path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// followLinks gives the file that a path leads to, which need not exist. Stat has ruled out a loop.
func followLinks(path string) string {
	for range 255 {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next // not Join, which would cancel ".." against a linked folder
		}
		path = next
	}
	return path
}

// Same reports whether two paths lead to standard output, or to one ordinary file, which need not exist yet.
func Same(a, b string) bool {
	if IsStdout(a) || IsStdout(b) {
		return IsStdout(a) && IsStdout(b)
	}
	if infoA, err := os.Stat(a); err == nil {
		infoB, err := os.Stat(b)
		return err == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	a, _ = filepath.Abs(followLinks(a))
	b, _ = filepath.Abs(followLinks(b))
	return a == b
}

// explain names the user's file, not the temporary one.
func (f *File) explain(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return fmt.Errorf("cannot write %s: %w", cmp.Or(f.name, `""`), err)
}

func (f *File) fail(err error) {
	if err != nil && f.err == nil {
		f.err = f.explain(err)
	}
}

func (f *File) Write(data []byte) (n int, err error) {
	if f.err == nil {
		n, err = f.out.Write(data)
		f.fail(err)
	}
	return n, f.err
}

// Commit puts the file in place. If any write failed it gives that error, and the old file stays.
func (f *File) Commit() error {
	defer f.Discard()
	if f.file == nil || f.err != nil {
		return f.err
	}
	if f.target != "" {
		f.fail(f.file.Sync())
	}
	f.fail(f.file.Close())
	if f.target != "" && f.err == nil {
		f.fail(os.Rename(f.file.Name(), f.target))
	}
	if f.err == nil {
		f.file = nil
	}
	return f.err
}

// Discard drops what has been written. It does nothing after Commit, or on a nil File, so it can be deferred.
func (f *File) Discard() {
	if f == nil || f.file == nil {
		return
	}
	f.file.Close()
	if f.target != "" {
		os.Remove(f.file.Name())
	}
	f.file = nil
}
