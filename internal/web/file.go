package web

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path/filepath"
	"strings"
	"sync"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/web/folder"
)

const byteOrderMark = "\uFEFF"

var errChanged = errors.New("it has changed on the disk since it was read")

// A modelFile is the one file that the page can read and write.
type modelFile struct {
	folder, name string // as the user gave them
	home         *folder.Folder
	// If the user named a link, these are where it led at the start.
	keeper *folder.Folder
	target string
	most   int // bytes
	saving sync.Mutex
}

// A revision is the file as it was at one time.
type revision struct {
	Text    *string           `json:"text,omitempty"` // left out if the page has it
	Version string            `json:"version"`        // empty if there is no file
	Stamps  map[string]string `json:"stamps,omitempty"`
}

func openModelFile(path string, most int) (*modelFile, error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, err
	}
	f := &modelFile{folder: filepath.Dir(path), name: filepath.Base(path), target: filepath.Base(target), most: most}
	if f.home, err = folder.Open(f.folder, most); err != nil {
		return nil, err
	}
	if f.keeper, err = folder.Open(filepath.Dir(target), most); err != nil {
		f.home.Close()
		return nil, err
	}
	if _, err := f.read(""); err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

func (f *modelFile) close() {
	f.home.Close()
	f.keeper.Close()
}

func versionOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// read gives the file's version, and its text unless that is the known one.
func (f *modelFile) read(known string) (*revision, error) {
	data, err := f.keeper.Read(f.target)
	if errors.Is(err, fs.ErrNotExist) {
		return &revision{}, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", f.name, err)
	}
	r := &revision{Version: versionOf(data)}
	if r.Version == known {
		return r, nil
	}
	text, err := source.Decode(f.name, data)
	r.Text = &text
	return r, err
}

func (f *modelFile) serveRead(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	now, err := f.read(query.Get("version"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	now.Stamps = map[string]string{}
	for _, path := range query["uses"] {
		now.Stamps[path] = f.home.Stamp(path)
	}
	writeJSON(w, now)
}

func (f *modelFile) serveSave(w http.ResponseWriter, r *http.Request) {
	var request revision
	if !readJSON(w, r, &request) {
		return
	} else if request.Text == nil {
		http.Error(w, "the request has no text", http.StatusBadRequest)
		return
	}
	version, err := f.save(*request.Text, request.Version)
	status := http.StatusUnprocessableEntity
	if err == nil {
		writeJSON(w, revision{Version: version})
		return
	} else if errors.Is(err, errChanged) {
		status = http.StatusConflict
	}
	http.Error(w, fmt.Sprintf("%s is not saved: %v", f.name, err), status)
}

// save replaces the version that an edit began from, and no other. A file that has gone is made again.
func (f *modelFile) save(text, version string) (string, error) {
	f.saving.Lock()
	defer f.saving.Unlock()
	old, _ := f.keeper.Read(f.target) // an error is met again below
	if bytes.Contains(old, []byte("\r\n")) {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	if bytes.HasPrefix(old, []byte(byteOrderMark)) {
		text = byteOrderMark + text
	}
	if len(text) > f.most {
		return "", fmt.Errorf("it is larger than the limit of %d bytes", f.most)
	}
	return versionOf([]byte(text)), f.keeper.Replace(f.target, []byte(text), func() error {
		now, err := f.keeper.Read(f.target)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err == nil && versionOf(now) != version {
			return errChanged
		}
		return err
	})
}
