package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/quadl/quadl/internal/num/arith"
)

// The times after which a process is cut off.
const (
	runLimit     = time.Hour       // for a run that is expected to finish
	smallLimit   = time.Minute     // for a small query
	methodLimit  = 5 * time.Second // for a method that is forced where it may be slow
	pariLimit    = 5 * time.Minute // unless -limit says otherwise
	quickSeconds = 20              // the longest run of PARI that the quick mode takes in
)

// A run is one finished process.
type run struct {
	seconds float64
	cutOff  bool // so seconds is a lower bound
	refused bool // exit status 2
	output  string

	processor time.Duration // that it used
}

func (r run) time() string {
	switch {
	case r.refused:
		return "–"
	case r.cutOff:
		return "> " + rounded(r.seconds) + " s"
	case r.seconds < 1:
		return rounded(1000*r.seconds) + " ms"
	}
	return rounded(r.seconds) + " s"
}

// over is how many times as long r took as ours.
func (r run) over(ours run) string { return ratio(r.seconds/ours.seconds, r.cutOff) }

func ratio(x float64, lowerBound bool) string {
	if lowerBound {
		return "> " + rounded(x) + "×"
	}
	return rounded(x) + "×"
}

// execute times a process whose output goes to a file.
func (b *bench) execute(limit time.Duration, input, program string, args ...string) run {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	output, err := os.Create(filepath.Join(b.scratch, "output"))
	check(err)
	defer output.Close()
	var messages bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr = output, &messages
	if input != "" {
		command.Stdin = strings.NewReader(input)
	}
	start := time.Now()
	err = command.Run()
	r := run{seconds: time.Since(start).Seconds(), cutOff: err != nil && ctx.Err() != nil}
	r.refused = command.ProcessState.ExitCode() == 2
	if err != nil && !r.cutOff && !r.refused {
		log.Fatalf("%s %v: %v\n%s", program, args, err, &messages)
	}
	if state := command.ProcessState; state != nil {
		r.processor = state.UserTime() + state.SystemTime()
	}
	text, err := os.ReadFile(output.Name())
	check(err)
	r.output = strings.TrimSpace(string(text)) // gp adds a blank line when its stack grows
	return r
}

func (b *bench) gp(format string, args ...any) run {
	return b.execute(b.limit, fmt.Sprintf(format, args...)+"\n", "gp", "-f", "-q", "-D", "parisizemax=12G", "-D", "threadsizemax=4G")
}

func (b *bench) lfun(d arith.Discriminant, k arith.Weight) run {
	return b.gp("print(lfun(%d,%d))", d, 1-k)
}

// medians runs the jobs in turn, so that noise meets all alike, and gives each one's median run:
// of up to 11 when they are short, and of one when they take over 10 s.
func medians(jobs ...func() run) []run { return mediansOf(1, jobs...) }

// mediansOf is medians with at least so many runs.
func mediansOf(least int, jobs ...func() run) []run {
	runs := make([][]run, len(jobs))
	for round, spent := 0, 0.0; round < least || round < 11 && (round%2 == 0 || spent < 1 || round < 3 && spent < 10); round++ {
		for i, job := range jobs {
			runs[i] = append(runs[i], job())
			spent += runs[i][round].seconds / float64(len(jobs))
		}
	}
	var middle []run
	for _, list := range runs {
		slices.SortFunc(list, func(a, b run) int { return cmp.Compare(a.seconds, b.seconds) })
		middle = append(middle, list[len(list)/2])
	}
	return middle
}

// queryJob is the job of bin/query.
func (b *bench) queryJob(limit time.Duration, format string, args ...any) func() run {
	return b.job("bin/query", limit, format, args...)
}

// query is the median run of a line that must be answered.
func (b *bench) query(format string, args ...any) run {
	r := medians(b.queryJob(runLimit, format, args...))[0]
	if r.refused || r.cutOff {
		log.Fatalf("query "+format+" gave no answer", args...)
	}
	return r
}

// provide adds the release rows of the weights to the database, where it lacks them.
func (b *bench) provide(weights ...arith.Weight) {
	for _, k := range weights {
		b.execute(runLimit, "", "bin/gencoeffs", "--out", b.db, "--kmin", fmt.Sprint(min(k, 1000)), "--kmax", fmt.Sprint(min(k, 1000)))
	}
}

// agree stops the benchmark unless all finished runs printed the same.
func agree(what string, runs ...run) {
	runs = slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return r.cutOff || r.refused })
	for _, r := range runs {
		if r.output != runs[0].output {
			log.Fatalf("%s: the values differ: %.60s and %.60s", what, runs[0].output, r.output)
		}
	}
}

// fundamentalFrom is the first fundamental discriminant that fits k and is wanted, from a size upwards.
func fundamentalFrom(size int64, k arith.Weight, wanted func(arith.Discriminant) bool) arith.Discriminant {
	for ; ; size++ {
		if d := arith.Discriminant(size * (1 - 2*int64(k&1))); (wanted == nil || wanted(d)) && d.IsFundamental() {
			return d
		}
	}
}
