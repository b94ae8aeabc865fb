package safefile

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks a file's text, and that its folder has so many entries.
func holds(t *testing.T, path, want string, entries int) {
	t.Helper()
	got, _ := os.ReadFile(path)
	list, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != want || len(list) != entries {
		t.Errorf("got %q among %v, want %q among %d files", got, list, want, entries)
	}
}

func TestOldFileStaysUntilCommit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	check(t, os.WriteFile(path, []byte("old"), 0o600))
	before, _ := os.Stat(path)
	f, err := Create(path, nil)
	check(t, err)
	_, _ = f.Write([]byte("new"))
	holds(t, path, "old", 2)
	check(t, f.Commit())
	f.Discard()
	holds(t, path, "new", 1)
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) {
	return 0, &os.PathError{Op: "write", Path: "temporary", Err: syscall.ENOSPC}
}

func TestFullDiskLeavesOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	check(t, Write(path, []byte("old")))
	f, err := Create(path, nil)
	check(t, err)
	_, _ = f.Write([]byte("half"))
	f.out = fullDisk{}
	_, _ = f.Write([]byte("the rest"))
	if err := f.Commit(); err == nil || err.Error() != "cannot write "+path+": "+syscall.ENOSPC.Error() {
		t.Errorf("got %v", err)
	}
	holds(t, path, "old", 1)
}

func TestBadPaths(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{folder: "it is a folder", filepath.Join(folder, "no", "x"): "there is no folder", "": "empty"} {
		if _, err := Create(path, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", path, err, want)
		}
	}
}

func TestLinkStaysALink(t *testing.T) {
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link"), filepath.Join(folder, "target")
	if err := os.Symlink("target", link); err != nil {
		t.Skip(err)
	}
	for _, text := range []string{"while it dangles", "once it exists"} {
		if !Same(link, target) {
			t.Error("the link is not the same as its target", text)
		}
		check(t, Write(link, []byte(text)))
		holds(t, target, text, 2)
	}
}
