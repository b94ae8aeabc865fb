// Command simpack runs simulation models written in YAML. Try "simpack run tea --plot tea.png".
package main

import (
	"os"

	"example.org/simpack/internal/cli"
)

func main() { os.Exit(cli.Main()) }
