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

	"github.com/quadl/quadl/internal/front/ordered"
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
	for _, args := range []string{"5 2", "batch", "--help", "--version", "char --help", "completion bash", "info", "--field 5..9 2", "cohen 2 0..9"} {
		got := finish(t, program(t, "sh", "-c", "query "+args+" > /dev/full"), "5 2\n")
		if got.status != 1 || !strings.Contains(got.stderr, "cannot write") {
			t.Errorf("query %s: got %+v", args, got)
		}
	}
}

func TestLists(t *testing.T) {
	for _, c := range []struct{ args, input, want string }{
		{"", "%1 = [[5, 2], [8, 2]]\n", "5\t2\t-2/5\n8\t2\t-1\n"},
		{"", "-99802255041845235163 1\n", "-99802255041845235163\t1\t767875264\n"},
		{"--mod 6811741^2", "-3 6811741\n", "-3\t6811741\t0\n"},
		{"--k 3", "discs := [ -23, 5 ];", "-23\t3\t-48\n5\t3\t0\n"},
		{"--k 1..3 --format csv", "label\n2.0.23.1\n2.2.5.1\n", "D,k,value\n-23,1,3\n-23,3,-48\n5,2,-2/5\n"},
		{"--k 2 --positive", "5\n", "5\t2\t4/125*Pi^2*sqrt(5)\n"},
		{"--of zeta --k 2 --format gp", "x^2-5\nzeta7+\n", "[5, 2, 1/30]\n[\"zeta7+\", 2, -1/21]\n"},
		{"--of cohen", "2 20\n", "2\t20\t-22/5\n"},
		{"--of cohen --k 1", "[12, 0]", "1\t12\t4/3\n1\t0\t-1/12\n"},
		{"--of char --k 1..2", "5.2\n13.b\n", "5.2\t1\t4\t1/5*z + 3/5\n13.12\t2\t2\t-2\n"},
		{"--of char --primitive", "20.9 2\n", "20.9\t2\t2\t-2/5\n"},
		{"--of lambda", "-239 3\n", "-239\t3\t6\n"},
		{"--of lambda --k 3", "-239\n", "-239\t3\t6\n"},
		{"--of LAMBDA --p 37 --twist 32", "1\n", "1\t37\t1\n"},
		{"--of padic --prec 8", "8 3 1\n-4 5 1/2\n", "8\t3\t1\t5048 + O(3^8)\n-4\t5\t1/2\t" + query(t, "padic -4 5 1/2 --prec 8", "").stdout},
		{"--of padic --p 3 --s 1", "D,prec\n8,8\n", "8\t3\t1\t5048 + O(3^8)\n"},
		{"--of coeffs --format csv", "2 4\n", "k,N,e,j,value\n2,\"4\",0,0,-2/5\n"},
		{"--of bernoulli", "1 12\n", "1\t12\t-691/2730\n"},
		{"--of hminus", "n\n23\n", "23\t3\n"},
	} {
		if got := query(t, "batch "+c.args, c.input); got != (result{stdout: c.want}) {
			t.Errorf("query batch %s on %q: got %+v, want %q", c.args, c.input, got, c.want)
		}
	}
	if got := query(t, "batch --of zeta", "5 2\n49 2\n"); got.status != 0 || !strings.Contains(got.stderr, "line 2: the field is Q(√49) = Q") {
		t.Errorf("got %+v", got)
	}
}

func TestAFileWithoutPairsSaysSo(t *testing.T) {
	for _, script := range []string{": > f; query batch f", "echo '# D, k' | query batch"} {
		if got := finish(t, program(t, "sh", "-c", script), ""); got.status != 2 || !strings.Contains(got.stderr, "no pair") {
			t.Errorf("%s: got %+v", script, got)
		}
	}
}

// Each of these answers is too long to be held, and so is written in its turn as it is made.
func TestLongAnswersKeepTheirPlaces(t *testing.T) {
	const flags = " --digits 30000"
	var input, want strings.Builder
	for _, label := range []string{"211.2", "5.2", "223.3"} {
		fmt.Fprintf(&input, "%s 1\n6.2 1\n", label)
		want.WriteString(query(t, "char "+label+" 1..1"+flags, "").stdout)
	}
	cmd := program(t, "query", strings.Fields("batch --of char"+flags)...)
	cmd.Env = append(cmd.Env, "GOMAXPROCS=4")
	if got := finish(t, cmd, input.String()); got.stdout != want.String() || want.Len() < 3*ordered.LongBytes || !strings.Contains(got.stderr, "3 lines") {
		t.Errorf("got %d bytes for %d, and %s", len(got.stdout), want.Len(), got.stderr)
	}
}
