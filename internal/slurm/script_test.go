package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheScriptKeepsTextAsText(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	odd := []string{"", "a b", "it's", `"$HOME" \`, "$(echo x)`echo y`", "x;y&z|w", "*", "~", "one\n#SBATCH --time=1\ntwo", "é %a"}
	dir := filepath.Join(t.TempDir(), strings.Join(odd, ""))
	a := Array{Folder: "-o'ut", WorkDir: dir, Command: append([]string{"printf", `%s\0`}, odd...), Operand: "-$m.yaml", Shares: 4}
	if err := os.MkdirAll(filepath.Join(dir, a.Folder), 0o777); err != nil {
		t.Fatal(err)
	}
	shell := exec.Command("sh", "-c", a.script())
	shell.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_PER_TASK=2")
	if out, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	log, _ := os.ReadFile(filepath.Join(dir, a.Folder, "share-3.log"))
	want := slices.Concat([]string{"--workers=2"}, odd, []string{"--shard=3/4", "--", a.Operand, ""})
	if got := strings.Split(string(log), "\x00"); !slices.Equal(got, want) {
		t.Errorf("the command gets %q, want %q", got, want)
	}
}
