//go:build slurm && linux

package cli

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const slurmConf = `ClusterName=simpack
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=PORT0
SlurmUser=USER
SlurmdUser=USER
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket=DIR/munge.socket
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool-%n
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
ReturnToService=2
MessageTimeout=60
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=PORT1 CPUs=1
NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=PORT2 CPUs=1
PartitionName=main Nodes=one,two Default=YES State=UP
`

func freePorts(t *testing.T, n int) (ports []string) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close()
		ports = append(ports, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
	}
	return ports
}

// startDaemon runs a program in the foreground until the test ends, and shows its log if the test fails.
func startDaemon(t *testing.T, dir, program string, args ...string) {
	log, err := os.CreateTemp(dir, program)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		defer time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait()
		log.Close()
		if text, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s %q:\n%s", program, args, text)
		}
	})
}

func slurmSays(words ...string) string {
	out, _ := exec.Command(words[0], words[1:]...).Output()
	return strings.TrimSpace(string(out))
}

// startSlurm makes a cluster of two nodes on loopback, with its own key, ports and folders.
func startSlurm(t *testing.T) {
	dir, err := os.MkdirTemp("", "slurm") // a short path, as sockets need
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	in := func(name string) string { return filepath.Join(dir, name) }
	host, _ := os.Hostname()
	if addresses, _ := net.LookupIP(host); addresses == nil || slices.ContainsFunc(addresses, func(ip net.IP) bool { return !ip.IsLoopback() }) {
		t.Skipf("Slurm listens where the host's name leads, and %s leads to %v, not to loopback", host, addresses)
	}
	host, _, _ = strings.Cut(host, ".")
	me, err := user.Current()
	if err != nil {
		t.Fatal(err)
	}
	ports := freePorts(t, 3)
	conf := strings.NewReplacer("HOST", host, "USER", me.Username, "DIR", dir, "PORT0", ports[0], "PORT1", ports[1], "PORT2", ports[2]).Replace(slurmConf)
	for name, text := range map[string]string{"slurm.conf": conf, "munge.key": rand.Text() + rand.Text()} {
		if err := os.WriteFile(in(name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"state", "spool-one", "spool-two"} {
		if err := os.Mkdir(in(name), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Chmod(dir, 0o755); err != nil { // munged wants its socket where all can reach it
		t.Fatal(err)
	}
	t.Setenv("SLURM_CONF", in("slurm.conf"))
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	startDaemon(t, dir, "munged", "--foreground", "--socket="+in("munge.socket"), "--key-file="+in("munge.key"),
		"--pid-file="+in("munge.pid"), "--seed-file="+in("munge.seed"))
	await(t, "munged", func() bool { _, err := os.Stat(in("munge.socket")); return err == nil })
	startDaemon(t, dir, "slurmctld", "-D", "-c")
	startDaemon(t, dir, "slurmd", "-D", "-N", "one")
	startDaemon(t, dir, "slurmd", "-D", "-N", "two")
	await(t, "both nodes", func() bool { return slurmSays("sinfo", "--noheader", "--format=%D %t") == "2 idle" })
	t.Cleanup(func() {
		slurmSays("scancel", "--partition=main")
		await(t, "the last jobs to end", queueIsEmpty)
	})
}

func queueIsEmpty() bool { return slurmSays("squeue", "--noheader") == "" }

// heldJob waits for a job that was submitted with --hold, and gives its number.
func heldJob(t *testing.T) (id string) {
	await(t, "a job", func() bool {
		id, _, _ = strings.Cut(slurmSays("squeue", "--noheader", "--states=PENDING", "--format=%F"), "\n")
		return id != ""
	})
	return id
}

func TestSlurm(t *testing.T) {
	startSlurm(t)
	dir := folderWithModel(t, filepath.Join(t.TempDir(), "it's $(a) `b` %j \\ folder"))
	sweep := []string{"simpack", "sweep", "teller.yaml", "--vary", "rate=0.5,min(0.7, 1) * 1", "--baseline", "--replications=30", "--show=wait,desk.served", "--json"}
	want := startChild(t, dir, sweep...).finish(t, 0)

	t.Run("a cancelled task is resubmitted", func(t *testing.T) {
		c := startChild(t, dir, append(sweep, "--out", "a; b", "--slurm=3", "--sbatch=--hold", "--sbatch", "--comment=passed on")...)
		first := heldJob(t)
		if comment := slurmSays("squeue", "--noheader", "--format=%k"); comment != "passed on" {
			t.Errorf("the job has the comment %q", comment)
		}
		slurmSays("scancel", first+"_2")
		slurmSays("scontrol", "release", first)
		second := ""
		await(t, "a second job", func() bool { second = heldJob(t); return second != first })
		slurmSays("scontrol", "release", second)
		if got := c.finish(t, 0); got != want || !strings.HasSuffix(c.stderr.String(), "resubmitted Slurm job "+second+" for 20 runs in shares 2\n") {
			t.Errorf("it prints\n%s%s\nwant\n%s", &c.stderr, got, want)
		}
	})
	t.Run("a later command finds the job of one that was killed", func(t *testing.T) {
		command := append(sweep, "--out=found", "--slurm=2", "--sbatch=--hold")
		killed := startChild(t, dir, command...)
		id := heldJob(t)
		await(t, "the job's number", func() bool { _, err := os.Stat(filepath.Join(dir, "found/slurm/job")); return err == nil })
		_ = killed.Process.Kill()
		_ = killed.Wait()
		c := startChild(t, dir, command...)
		slurmSays("scontrol", "release", id)
		if got := c.finish(t, 0); got != want || strings.Contains(c.stderr.String(), "submitted Slurm") {
			t.Errorf("it prints\n%s%s", &c.stderr, got)
		}
	})
	t.Run("Ctrl-C cancels the job", func(t *testing.T) {
		c := startChild(t, dir, append(sweep, "--out=stopped", "--slurm=2", "--sbatch=--hold")...)
		heldJob(t)
		_ = c.Process.Signal(syscall.SIGINT)
		c.finish(t, statusInterrupted)
		await(t, "the job to go: "+c.stderr.String(), queueIsEmpty)
	})
	t.Run("a refusal is passed on", func(t *testing.T) {
		c := startChild(t, dir, append(sweep, "--out=refused", "--slurm=2", "--sbatch=--partition=none")...)
		if c.finish(t, 1); !strings.Contains(c.stderr.String(), "invalid partition") {
			t.Errorf("it prints %s", &c.stderr)
		}
	})
}
