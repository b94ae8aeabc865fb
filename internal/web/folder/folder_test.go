package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReadAndReplace(t *testing.T) {
	dir := t.TempDir()
	f, err := Open(dir, 4)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if _, err := f.Read("a"); !errors.Is(err, fs.ErrNotExist) || f.Stamp("a") != "" {
		t.Errorf("a missing file gives %v", err)
	}
	veto := errors.New("no")
	if err := f.Replace("a", []byte("four"), func() error { return nil }); err != nil {
		t.Fatal(err)
	}
	if err := f.Replace("a", []byte("new"), func() error { return veto }); !errors.Is(err, veto) {
		t.Errorf("a refused write gives %v", err)
	}
	files, _ := os.ReadDir(dir)
	if data, err := f.Read("a"); string(data) != "four" || len(files) != 1 {
		t.Errorf("read %q (%v) among %v", data, err, files)
	}
	stamp := f.Stamp("a")
	if err := os.WriteFile(filepath.Join(dir, "a"), []byte("seven.."), 0o644); err != nil || f.Stamp("a") == stamp {
		t.Errorf("the stamp is still %q (%v)", stamp, err)
	}
	for path, want := range map[string]string{"a": "limit of 4 bytes", ".": "not an ordinary file", "../a": ErrOutside.Error(), dir + "-twin/a": ErrOutside.Error()} {
		if _, err := f.Read(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", path, err, want)
		}
	}
}
