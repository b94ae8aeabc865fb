package web

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func (b *bench) revision(query string) (r revision) {
	b.t.Helper()
	_, text := b.ask("GET", "/file"+query, nil)
	must(b.t, json.Unmarshal([]byte(text), &r))
	return r
}

// save checks the status of a save, and what the file then holds.
func (b *bench) save(text, version string, status int, want string) {
	b.t.Helper()
	if got, why := b.ask("PUT", "/file", revision{Text: &text, Version: version}); got != status {
		b.t.Errorf("saving %q has status %d (%s), want %d", text, got, why, status)
	}
	if got := read(b.t, b.path); got != want {
		b.t.Errorf("the file holds %q, want %q", got, want)
	}
	if files, _ := os.ReadDir(filepath.Dir(b.path)); len(files) != 1 {
		b.t.Errorf("the folder holds %v", files)
	}
}

func TestSaveNeverOverwritesAChange(t *testing.T) {
	b := newBench(t)
	first := b.revision("")
	if *first.Text != fall || b.revision("?version="+first.Version).Text != nil {
		t.Error("the text should come once")
	}
	b.save("mine", first.Version, http.StatusOK, "mine")
	b.save("other tab", first.Version, http.StatusConflict, "mine")
	b.save("no version", "", http.StatusConflict, "mine")

	second := b.revision("")
	before, err := os.Stat(b.path)
	must(t, err)
	write(t, b.path, "ours") // of the same size and time
	must(t, os.Chtimes(b.path, before.ModTime(), before.ModTime()))
	b.save("mine again", second.Version, http.StatusConflict, "ours")

	must(t, os.Remove(b.path))
	b.save("mine again", second.Version, http.StatusOK, "mine again")
}

func TestSaveKeepsTheFilesForm(t *testing.T) {
	b := newBench(t)
	write(t, b.path, byteOrderMark+"a: 1\r\n")
	must(t, os.Chmod(b.path, 0o600))
	old := b.revision("")
	b.save(*old.Text+"b: 2\n", old.Version, http.StatusOK, byteOrderMark+"a: 1\r\nb: 2\r\n")
	if info, _ := os.Stat(b.path); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
	must(t, os.Chmod(b.path, 0o400))
	b.save("c: 3", b.revision("").Version, http.StatusUnprocessableEntity, read(t, b.path))
}

func TestModelThatIsALink(t *testing.T) {
	var target string
	b := newBench(t, func(o *Options) {
		target, o.Path = o.Path, filepath.Join(t.TempDir(), "link.yaml")
		link(t, target, o.Path)
	})
	b.save("new", b.revision("").Version, http.StatusOK, "new")
	if read(t, target) != "new" {
		t.Error("the link was replaced, and not its file")
	}
}

func TestModelThatBecomesALinkOut(t *testing.T) {
	b := newBench(t)
	write(t, b.beside("../other.yaml"), "other")
	must(t, os.Remove(b.path))
	link(t, "../other.yaml", b.path)
	if status, text := b.ask("GET", "/file", nil); status != http.StatusUnprocessableEntity {
		t.Errorf("status %d: %s", status, text)
	}
	b.save("new", versionOf([]byte("other")), http.StatusUnprocessableEntity, "other")
}
