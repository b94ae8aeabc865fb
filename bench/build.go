package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

type bench struct {
	dir     string // holds the sources and what is built from them
	simpack string
	runs    int
	out     io.Writer
	peers   map[string]built // by source
	faults  []error
}

// built is the command that starts a peer, or nil if it could not be made.
type built []string

func (b *bench) prepare(ctx context.Context) error {
	if err := os.CopyFS(b.dir, sources); err != nil || b.simpack != "" {
		return err
	}
	b.simpack = filepath.Join(b.dir, "simpack.exe") // Windows needs the ending, and others do not mind it
	_, err := execute(ctx, []string{"go", "build", "-o", b.simpack, "example.org/simpack/cmd/simpack"})
	return err
}

// peer builds a source when it is first needed. A failure is noted once, and the other peers go on.
func (b *bench) peer(ctx context.Context, source string) built {
	command, tried := b.peers[source]
	if tried {
		return command
	}
	var err error
	if path := filepath.Join(b.dir, "peers", source); source == simpy {
		command, err = findPython(ctx, path)
	} else {
		command, err = compile(ctx, path)
	}
	if err != nil {
		packages := map[string]string{odeint: "g++ libboost-dev", cvode: "g++ libsundials-dev", loops: "g++", simpy: "python3-simpy3"}
		b.faults = append(b.faults, fmt.Errorf("cannot use bench/peers/%s; on Debian, run: apt-get install %s\n%w", source, packages[source], err))
		command = nil
	}
	b.peers[source] = command
	return command
}

func compile(ctx context.Context, path string) (built, error) {
	program := strings.TrimSuffix(path, ".cpp") + ".exe"
	command := []string{"g++", "-std=c++17", "-O3", "-march=native", "-o", program, path}
	switch filepath.Base(path) {
	case odeint:
		command = append(command, "-fno-tree-vectorize") // vectors slow odeint down on so few states
	case cvode:
		command = append(command, "-lsundials_cvode", "-lsundials_nvecserial")
	}
	_, err := execute(ctx, command)
	return built{program}, err
}

// findPython also tries the system's own, which is the one that sees Debian's packages.
func findPython(ctx context.Context, script string) (command built, err error) {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if _, err = execute(ctx, []string{python, "-c", "import simpy"}); err == nil {
			return built{python, script}, nil
		}
	}
	return nil, err
}
