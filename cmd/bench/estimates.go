package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/quadl/quadl/internal/job"
)

const (
	sweptSeconds = 1.5 // a job with a longer estimate is stopped, and not counted
	noiseSeconds = 0.2 // a shorter job is not held to its estimate of time
)

// A trial is one run of query beside its own estimate.
type trial struct {
	line                      string
	seconds, bytes            float64
	allowedSeconds, allowance float64 // as estimated; 0 if there was no estimate
	processorSeconds          float64
	status                    int // −1 if it was stopped
}

func (t trial) slowness() float64 { return t.seconds / max(t.allowedSeconds, noiseSeconds/5) }

// estimates runs a seeded sweep over commands and flags. It lists each accepted job that takes over
// five times its estimate or passes its estimate of memory, and each run that fails but for a refusal.
func (b *bench) estimates() {
	rng, count := rand.New(rand.NewPCG(b.seed, 9)), 1500
	if b.quick {
		count = 300
	}
	wanted, err := regexp.Compile(b.match)
	check(err)
	var accepted, long, faults int
	var slowest, largest trial
	header("fault", "query", "time", "processor time", "estimate", "memory", "estimate")
	for range count {
		line := randomLine(rng)
		if !wanted.MatchString(line) {
			continue
		}
		t := b.try(line)
		if t.allowedSeconds > sweptSeconds {
			continue
		}
		var fault string
		switch {
		case t.status > 0 && t.status != 2:
			fault = "failed"
		case t.status == 2 && t.allowance == 0 && t.seconds > 1:
			fault = "refused late"
		case t.status == 2:
			continue
		case t.slowness() > 5:
			fault = "time"
		case t.allowance > 0 && t.bytes > t.allowance:
			fault = "memory"
		}
		if accepted++; t.seconds > noiseSeconds {
			long++
		}
		if t.seconds > noiseSeconds && t.slowness() > slowest.slowness() {
			slowest = t
		}
		if t.allowance > 0 && t.bytes*largest.allowance >= largest.bytes*t.allowance {
			largest = t
		}
		if fault != "" {
			faults++
			row(fault, "`"+t.line+"`", job.Duration(t.seconds), job.Duration(t.processorSeconds), job.Duration(t.allowedSeconds),
				job.Size(t.bytes), job.Size(t.allowance))
		}
	}
	fmt.Printf("\nSeed %d: of %d lines, %d ran, %d of them over %.1f s; %d faults.\n", b.seed, count, accepted, long, noiseSeconds, faults)
	fmt.Printf("The slowest took %s its estimate: `%s`.\nThe largest took %.0f%% of its memory: `%s`.\n",
		ratio(slowest.slowness(), false), slowest.line, 100*largest.bytes/largest.allowance, largest.line)
}

var estimateLine = regexp.MustCompile(`estimate: ([\d.]+) (µs|ms|s|\w+) and ([\d.]+) ([kMGTP])B in all|estimate: a million`)

// try runs a line, and stops it once its estimate proves too long or too short.
func (b *bench) try(line string) trial {
	if b.busy {
		line += " --threads 1"
	}
	t, peak := trial{line: line}, filepath.Join(b.scratch, "peak")
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	// The peak that this process could ask for would count its own memory too. Under timeout, an
	// interrupt reaches query.
	command := exec.CommandContext(ctx, "timeout", append([]string{"1h", "time", "-q", "-f", "%M", "-o", peak, "bin/query", "--explain"}, strings.Fields(line)...)...)
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	messages, err := command.StderrPipe()
	check(err)
	start, timer := time.Now(), time.AfterFunc(5*time.Second, stop)
	defer timer.Stop()
	check(command.Start())
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "goroutine ") { // a crash also has the status 2
			t.status = 1
		}
		match := estimateLine.FindStringSubmatch(lines.Text())
		if match == nil || t.allowance > 0 {
			continue
		}
		seconds, _ := strconv.ParseFloat(match[1], 64)
		bytes, _ := strconv.ParseFloat(match[3], 64)
		t.allowedSeconds = math.Inf(1)
		if unit, short := map[string]float64{"µs": 1e-6, "ms": 1e-3, "s": 1}[match[2]]; short {
			t.allowedSeconds = seconds * unit
		}
		t.allowance = bytes * math.Pow(1000, float64(1+strings.Index("kMGTP", match[4])))
		if timer.Reset(time.Duration((2 + 8*min(t.allowedSeconds, sweptSeconds)) * float64(time.Second))); t.allowedSeconds > sweptSeconds {
			stop()
		}
	}
	_ = command.Wait() // the status says more
	t.seconds, t.processorSeconds = time.Since(start).Seconds(), (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	if b.busy {
		t.seconds = t.processorSeconds
	}
	if t.status = cmp.Or(t.status, command.ProcessState.ExitCode()); ctx.Err() != nil {
		t.status = -1
	}
	text, _ := os.ReadFile(peak)
	kibibytes, _ := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	t.bytes = 1024 * kibibytes
	return t
}
