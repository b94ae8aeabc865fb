package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// graphviz is inside go-graphviz as WebAssembly, and that module's licence file does not cover it.
const graphviz = `==== Graphviz

This program contains Graphviz, which is under the Eclipse Public License: https://graphviz.org/license
Its source code is at https://graphviz.org/download/source
`

var noticeFile = regexp.MustCompile(`^(LICEN[CS]E|COPYING|NOTICE)`)

// notices joins the licences of others' code in the binary for a platform.
func notices(tree string, p platform) ([]byte, error) {
	modules, err := goCommand(tree, p, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/simpack")
	if err != nil {
		return nil, err
	}
	root, err := goCommand(tree, p, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	folders := map[string]string{"Go": strings.TrimSpace(root), "uPlot": filepath.Join(tree, "internal/web/page/assets/uplot")}
	for line := range strings.Lines(modules) {
		if module, folder, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			folders[module] = folder
		}
	}
	var all []byte
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		entries, err := os.ReadDir(folders[name])
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !noticeFile.MatchString(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(folders[name], entry.Name()))
			if err != nil {
				return nil, err
			}
			all = fmt.Appendf(all, "==== %s\n\n%s\n", name, text)
		}
	}
	return append(all, graphviz...), nil
}
