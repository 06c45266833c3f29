//go:build !race

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// limited prepares query on two threads under `ulimit -v 1800000`, which leaves it about 350 MB.
func limited(t *testing.T, args string) *exec.Cmd {
	t.Helper()
	if testing.Short() || runtime.GOARCH != "amd64" {
		t.Skip("the sizes are those that pass the limit on amd64, and take seconds")
	}
	cmd := program(t, "sh", "-c", "ulimit -v 1800000 && exec query "+args)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=2")
	return cmd
}

func TestAValueTakesFewerThreadsBeforeItIsRefused(t *testing.T) {
	// Rounded or reduced, the value would take another route or less memory.
	r := finish(t, limited(t, "1 380000 --explain"), "")
	if r.status != 0 || len(r.stdout) < 1_650_000 || !strings.Contains(r.stderr, "planned again; threads: 1") {
		t.Errorf("status %d, %d bytes: %.2000s", r.status, len(r.stdout), r.stderr)
	}
	if r := finish(t, limited(t, "1 10^6"), ""); r.status != 2 || !strings.Contains(r.stderr, "of memory") {
		t.Errorf("status %d: %.2000s", r.status, r.stderr)
	}
}

// Two of these rows do not fit at once, nor does one on two threads, which the last row is offered.
func TestABatchAnswersEqualRowsAlike(t *testing.T) {
	r := finish(t, limited(t, "batch -"), strings.Repeat("1 380000\n", 2))
	if first, second, _ := strings.Cut(r.stdout, "\n"); r.status != 0 || len(first) < 1_650_000 || second != first+"\n" {
		t.Errorf("status %d, %d bytes: %.2000s", r.status, len(r.stdout), r.stderr)
	}
}

// A tableReader reads tables from serve, one reply of rows at a time.
type tableReader struct {
	*testing.T
	send    func(format string, args ...any)
	replies *json.Decoder
}

type tableReply struct {
	ID    int
	Rows  []json.RawMessage
	Error json.RawMessage
}

func (c tableReader) next(id int) (reply tableReply) {
	c.Helper()
	if err := c.replies.Decode(&reply); err != nil || reply.ID != id {
		c.Fatalf("the reply to %d has the id %d: %v", id, reply.ID, err)
	}
	return reply
}

func (c tableReader) open(id, k int) tableReply {
	c.send(`{"id":%d,"op":"table","args":[%d,%[2]d,1,10000000],"window":1}`, id, k)
	return c.next(id)
}

func TestTablesThatAreReadInTurnShareTheMemory(t *testing.T) {
	cmd := limited(t, "serve")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = cmd.Process.Kill() // the paused tables would otherwise run to their end
		_ = cmd.Wait()
		if stderr.Len() > 0 {
			t.Errorf("%.2000s", stderr.String())
		}
	}()
	c := tableReader{t, func(format string, args ...any) { fmt.Fprintf(in, format+"\n", args...) }, json.NewDecoder(bufio.NewReader(out))}

	for id := 1; id <= 4; id++ {
		if reply := c.open(id, 2*id); len(reply.Rows) == 0 {
			t.Fatalf("table %d: %s", id, reply.Error)
		}
	}
	for range 10 {
		for id := 1; id <= 4; id++ {
			c.send(`{"id":%d,"op":"more"}`, id)
			if reply := c.next(id); len(reply.Rows) == 0 {
				t.Fatalf("table %d: %s", id, reply.Error)
			}
		}
	}

	// Further tables are refused in the end, and do not wait for the paused ones.
	id := 5
	reply := c.open(id, 8)
	for ; reply.Error == nil && id < 20; reply = c.open(id, 8) {
		id++
	}
	if !strings.Contains(string(reply.Error), "still being read") {
		t.Fatalf("table %d: %s", id, reply.Error)
	}
	c.send(`{"id":1,"op":"cancel"}`)
	if reply := c.next(1); reply.Error == nil {
		t.Fatal("table 1 went on")
	}
	if reply := c.open(id, 8); len(reply.Rows) == 0 {
		t.Errorf("after table 1 was closed: %s", reply.Error)
	}
}
