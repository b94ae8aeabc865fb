// Package models holds the example models, which are built into the simpack command.
package models

import "embed"

// FS holds the examples, each NAME.yaml, and the data files that they read.
//
//go:embed *
var FS embed.FS
