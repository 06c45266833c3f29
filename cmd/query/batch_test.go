package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/quadl/quadl/internal/vectors"
)

// longJob would take many minutes.
const longJob = "10^15+1 400"

func TestBatchKeepsItsOrder(t *testing.T) {
	var input, want strings.Builder
	for i, v := range vectors.Values(t) {
		if i%8 == 0 {
			fmt.Fprintf(&input, "%d %d\n", v.D, v.K)
			fmt.Fprintf(&want, "%d\t%d\t%s\n", v.D, v.K, v.L.RatString())
			input.WriteString(strings.Repeat("5 3\n", 20)) // quick lines, to overtake and to fill the window
			want.WriteString(strings.Repeat("5\t3\t0\n", 20))
		}
	}
	for _, args := range []string{"batch", "batch - --threads 1"} {
		cmd := program(t, "query", strings.Fields(args)...)
		cmd.Env = append(cmd.Env, "GOMAXPROCS=4")
		if got := finish(t, cmd, input.String()); got != (result{stdout: want.String()}) {
			t.Errorf("query %s: wrong output, status %d, %s", args, got.status, got.stderr)
		}
	}
}

func TestBatchAnswersAroundBadLines(t *testing.T) {
	got := query(t, "batch", "My pairs\nk;D\n2;5\n2;20\n\n2;1.23457E+11\n10^5;10^15+1\n3;-23\n")
	if got.status != 2 || got.stdout != "5\t2\t-2/5\n-23\t3\t-48\n" {
		t.Errorf("got %+v", got)
	}
	lines := strings.Split(got.stderr, "\n")
	for i, want := range []string{"line 1: ", "line 4: ", "line 6: ", "line 7: ", "3 lines"} {
		if i >= len(lines) || !strings.Contains(lines[i], want) {
			t.Fatalf("message %d lacks %q: %s", i, want, got.stderr)
		}
	}
	if got := query(t, "batch --field --bernoulli --mod 7", "20 2\n"); got != (result{stdout: "20\t2\t5\n"}) {
		t.Errorf("got %+v", got)
	}
	if got := query(t, "batch", ""); got != (result{}) {
		t.Errorf("no input: got %+v", got)
	}
}

// A conversation is a running command whose two output streams share a pipe.
type conversation struct {
	*exec.Cmd
	in     io.WriteCloser
	out    io.ReadCloser
	reader *bufio.Reader
}

func converse(t *testing.T, args string) conversation {
	t.Helper()
	c := conversation{Cmd: program(t, "query", strings.Fields(args)...)}
	c.in, _ = c.StdinPipe()
	c.out, _ = c.StdoutPipe()
	c.Stderr, c.reader = c.Stdout, bufio.NewReader(c.out)
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c conversation) exchange(t *testing.T, question, answer string) {
	t.Helper()
	fmt.Fprint(c.in, question)
	if line, err := c.reader.ReadString('\n'); !strings.HasPrefix(line, answer) {
		t.Fatalf("after %q: got %q, %v; want %q", question, line, err, answer)
	}
}

func (c conversation) interrupt(t *testing.T) {
	t.Helper()
	if err := c.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(c.reader)
	err := c.Wait()
	if status, _ := c.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGINT || strings.Contains(string(rest), "query:") {
		t.Errorf("got %v after %q, want a quiet death by SIGINT", err, rest)
	}
}

func TestBatchAnswersOnAnOpenPipe(t *testing.T) {
	c := converse(t, "batch --force")
	c.exchange(t, "5 2\n", "5\t2\t-2/5\n")
	c.exchange(t, "x 2\n", "query: line 2: ")
	c.exchange(t, "-23 3\r", "-23\t3\t-48\n")
	c.exchange(t, "8 2\n"+longJob+"\n", "8\t2\t-1\n") // not held back by the line after it
	c.interrupt(t)
}

func TestInterrupt(t *testing.T) {
	idle := converse(t, "batch")
	idle.exchange(t, "5 2\n", "5\t2\t")
	idle.interrupt(t)

	busy := converse(t, "--explain --force "+longJob)
	if _, err := busy.reader.ReadString('\n'); err != nil { // the explanation shows that it has begun
		t.Fatal(err)
	}
	busy.interrupt(t)
}

func TestBatchEndsQuietlyOnAClosedPipe(t *testing.T) {
	script := `yes '5 2' | { query batch; echo "status $?" >&2; } | head -n 1`
	if got := finish(t, program(t, "sh", "-c", script), ""); got != (result{stdout: "5\t2\t-2/5\n", stderr: "status 0\n"}) {
		t.Errorf("got %+v", got)
	}
}

func TestFullDiskExitsWith1(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	for _, args := range []string{"5 2", "batch"} {
		got := finish(t, program(t, "sh", "-c", "query "+args+" > /dev/full"), "5 2\n")
		if got.status != 1 || !strings.Contains(got.stderr, "cannot write") {
			t.Errorf("query %s: got %+v", args, got)
		}
	}
}
