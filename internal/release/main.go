// Command release builds the archives of a release into the folder dist. From the top of the tree:
//
//	go run ./internal/release v1.0.0
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing/fstest"
	"time"

	"example.org/simpack/internal/safefile"
)

type platform struct{ os, arch string }

func main() {
	var all []platform
	for _, system := range []string{"linux", "darwin", "windows"} {
		all = append(all, platform{system, "amd64"}, platform{system, "arm64"})
	}
	err := errors.New("give the version, as in: go run ./internal/release v1.0.0")
	if len(os.Args) == 2 && regexp.MustCompile(`^v\d+\.\d+\.\d+[\w.-]*$`).MatchString(os.Args[1]) {
		err = release(".", "dist", os.Args[1], all)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(tree, out, version string, platforms []platform) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums strings.Builder
	for _, p := range platforms {
		name, archive, err := pack(tree, version, p)
		if err == nil {
			err = safefile.Write(filepath.Join(out, name), archive)
		}
		if err != nil {
			return fmt.Errorf("%s/%s: %w", p.os, p.arch, err)
		}
		fmt.Println(filepath.Join(out, name))
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return safefile.Write(filepath.Join(out, "SHA256SUMS"), []byte(sums.String()))
}

func goCommand(tree string, p platform, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = tree, os.Stderr
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.os, "GOARCH="+p.arch)
	output, err := cmd.Output()
	return string(output), err
}

// pack returns the archive for a platform, and its name.
func pack(tree, version string, p platform) (string, []byte, error) {
	binary, err := build(tree, version, p)
	if err != nil {
		return "", nil, err
	}
	contents, err := documents(tree, p)
	if err != nil {
		return "", nil, err
	}
	name, program := fmt.Sprintf("simpack-%s-%s-%s", version, p.os, p.arch), "simpack"
	if p.os == "windows" {
		program += ".exe"
	}
	// One time for all, so that the same tree gives the same archives.
	stamp := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	files := fstest.MapFS{
		name:                 {Mode: fs.ModeDir | 0o755, ModTime: stamp},
		name + "/" + program: {Data: binary, Mode: 0o755, ModTime: stamp},
	}
	for path, data := range contents {
		files[name+"/"+path] = &fstest.MapFile{Data: data, Mode: 0o644, ModTime: stamp}
	}
	var archive bytes.Buffer
	if p.os == "windows" {
		w := zip.NewWriter(&archive)
		err = errors.Join(w.AddFS(files), w.Close())
		return name + ".zip", archive.Bytes(), err
	}
	compressed := gzip.NewWriter(&archive)
	w := tar.NewWriter(compressed)
	err = errors.Join(w.AddFS(files), w.Close(), compressed.Close())
	return name + ".tar.gz", archive.Bytes(), err
}

func build(tree, version string, p platform) ([]byte, error) {
	dir, err := os.MkdirTemp("", "simpack-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path, flags := filepath.Join(dir, "simpack"), "-s -w -X example.org/simpack/internal/cli.version="+version
	if _, err := goCommand(tree, p, "build", "-trimpath", "-ldflags", flags, "-o", path, "./cmd/simpack"); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// documents gives the README, our licence, and the notices of what else is in the binary.
func documents(tree string, p platform) (contents map[string][]byte, err error) {
	contents = map[string][]byte{}
	for _, name := range []string{"README.md", "LICENSE"} {
		if contents[name], err = os.ReadFile(filepath.Join(tree, name)); err != nil {
			return nil, err
		}
	}
	contents["NOTICES"], err = notices(tree, p)
	return contents, err
}
