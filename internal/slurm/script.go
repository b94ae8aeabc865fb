// Package slurm runs the shares of a command as a job array, through sbatch, squeue and scancel.
package slurm

import (
	"fmt"
	"strings"
)

// Array is a command to be run in shares. Its paths may be relative to WorkDir, which is also this process's.
type Array struct {
	Folder  string // for the script, the job's number and the logs; all nodes must reach it
	WorkDir string
	Options []string // for sbatch
	Command []string // each task adds --shard I/N and then Operand
	Operand string
	Shares  int
}

// Quote writes words so that a POSIX shell reads back the same words.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if word == "" || word[0] == '=' || strings.Trim(word, plain) != "" {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./,:@"

// script is the same for every task. Its first command comes before any of the user's text, since
// sbatch takes #SBATCH lines as options until then. A task uses the cores that Slurm gives it, unless
// the command has --workers of its own, which comes later and so wins.
func (a *Array) script() string {
	return fmt.Sprintf(`#!/bin/sh
set -eu
cd -- %s
exec >>%s/share-"$SLURM_ARRAY_TASK_ID".log 2>&1
exec %s --workers="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" %s --shard="$SLURM_ARRAY_TASK_ID/%d" -- %s
`, Quote(a.WorkDir), Quote(a.Folder), Quote(a.Command[:2]...), Quote(a.Command[2:]...), a.Shares, Quote(a.Operand))
}
