// Package folder gives the workbench the files of one folder, and no others.
package folder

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

// ErrOutside is the error for a path that leads out of the folder, by its own words or through a link.
var ErrOutside = errors.New("the workbench reads only the files in the model's folder")

// Folder is an open folder.
type Folder struct {
	root *os.Root
	most int // bytes in a file
}

// Open opens a folder whose files may have up to most bytes.
func Open(path string, most int) (*Folder, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(path)
	if err != nil {
		return nil, err
	}
	return &Folder{root, most}, nil
}

// Close lets go of the folder.
func (f *Folder) Close() { f.root.Close() }

func (f *Folder) stat(path string) (name string, info fs.FileInfo, err error) {
	name = path
	if filepath.IsAbs(path) {
		name, _ = filepath.Rel(f.root.Name(), path) // with no way there it is empty, which is not local
	}
	if !filepath.IsLocal(name) {
		return "", nil, ErrOutside
	}
	info, err = f.root.Stat(name)
	if err != nil && strings.HasSuffix(err.Error(), "path escapes from parent") { // os has no name for this error
		err = ErrOutside
	}
	return name, info, cmp.Or(errors.Unwrap(err), err)
}

// Read reads an ordinary file.
func (f *Folder) Read(path string) ([]byte, error) {
	name, info, err := f.stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is not an ordinary file")
	}
	file, err := f.root.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(f.most)+1))
	if len(data) > f.most {
		return nil, fmt.Errorf("it is larger than the limit of %d bytes", f.most)
	}
	return data, err
}

// Stamp gives a text that changes when the file does. It is empty if there is no such file.
func (f *Folder) Stamp(path string) string {
	_, info, err := f.stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.ModTime().UnixNano(), info.Size())
}

// Replace writes a file whole or not at all. It asks allow at the last moment, when the new text is on the disk.
func (f *Folder) Replace(name string, data []byte, allow func() error) error {
	temporary := fmt.Sprintf(".simpack-%016x.tmp", rand.Uint64())
	file, err := f.root.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cmp.Or(errors.Unwrap(err), err)
	}
	defer func() { _ = f.root.Remove(temporary) }() // it is gone if all went well
	defer file.Close()
	if old, err := f.root.Lstat(name); err == nil {
		if !old.Mode().IsRegular() || old.Mode().Perm()&0o200 == 0 {
			return errors.New("it is read-only, or not an ordinary file")
		}
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := allow(); err != nil {
		return err
	}
	return f.root.Rename(temporary, name)
}
