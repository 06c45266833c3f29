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
	sweptSeconds   = 1.5 // a job with a longer estimate gets only glimpseSeconds, and is not counted unless it ends
	glimpseSeconds = 0.5
	noiseSeconds   = 0.2 // a shorter job is not held to its estimate of time
	// An estimate may be so many times too short, and so many times too long.
	mostSlowness, mostHaste = 5, 20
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

// haste is how many times too long the estimate was. It is 0 for a job that did not end well.
func (t trial) haste() float64 {
	if t.status != 0 {
		return 0
	}
	return t.allowedSeconds / max(t.seconds, noiseSeconds/5)
}

// fault names what is wrong with the trial, if anything.
func (t trial) fault() string {
	switch {
	case t.status > 0 && t.status != 2:
		return "failed"
	case t.status == 2 && t.allowance == 0 && t.seconds > 1:
		return "refused late"
	case t.status == 2:
		return ""
	case t.slowness() > mostSlowness:
		return "time"
	case t.haste() > mostHaste:
		return "overestimate"
	case t.allowance > 0 && t.bytes > t.allowance:
		return "memory"
	}
	return ""
}

// estimates runs a seeded sweep over commands and flags. It lists each accepted job whose time is far
// from its estimate or which passes its estimate of memory, and each run that fails but for a refusal.
func (b *bench) estimates() {
	rng, count := rand.New(rand.NewPCG(b.seed, 9)), 1500
	if b.quick {
		count = 300
	}
	wanted, err := regexp.Compile(b.match)
	check(err)
	var accepted, long, faults int
	var slowest, hastiest, largest trial
	header("fault", "query", "time", "processor time", "estimate", "memory", "estimate")
	for range count {
		line := randomLine(rng)
		if !wanted.MatchString(line) {
			continue
		}
		t := b.try(line)
		fault := t.fault()
		if t.status == -1 && t.allowedSeconds > sweptSeconds || t.status == 2 && fault == "" {
			continue
		}
		accepted++
		if t.seconds > noiseSeconds {
			long++
		}
		if t.seconds > noiseSeconds && t.slowness() > slowest.slowness() {
			slowest = t
		}
		if t.haste() > hastiest.haste() {
			hastiest = t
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
	fmt.Printf("The longest estimate was %s its time: `%s`.\n", ratio(hastiest.haste(), false), hastiest.line)
	fmt.Printf("The slowest took %s its estimate: `%s`.\nThe largest took %.0f%% of its memory: `%s`.\n",
		ratio(slowest.slowness(), false), slowest.line, 100*largest.bytes/largest.allowance, largest.line)
}

var estimateLine = regexp.MustCompile(`estimate: ([\d.]+) (µs|ms|s|\w+) and ([\d.]+) ([kMGTP])B in all|estimate: a million`)

// unitSeconds has the units of job.Duration.
var unitSeconds = map[string]float64{"µs": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "hours": 3600, "days": 86400, "years": 365.25 * 86400}

// try runs a line, and stops it once it has outlasted its estimate by far, or its glimpse. The line is
// forced, so that a job which is wrongly refused as too long ends too.
func (b *bench) try(line string) trial {
	if b.busy {
		line += " --threads 1"
	}
	t, peak := trial{line: line}, filepath.Join(b.scratch, "peak")
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	// The peak that this process could ask for would count its own memory too. Under timeout, an
	// interrupt reaches query.
	command := exec.CommandContext(ctx, "timeout", append([]string{"1h", "time", "-q", "-f", "%M", "-o", peak, "bin/query", "--explain", "--force"}, strings.Fields(line)...)...)
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	messages, err := command.StderrPipe()
	check(err)
	start, timer := time.Now(), time.AfterFunc(5*time.Second, stop)
	defer timer.Stop()
	check(command.Start())
	replanned := false // on fewer threads, with a new estimate
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "goroutine ") { // a crash also has the status 2
			t.status = 1
		}
		replanned = replanned || strings.HasPrefix(lines.Text(), "memory: too little")
		match := estimateLine.FindStringSubmatch(lines.Text())
		if match == nil || t.allowance > 0 && !replanned {
			continue
		}
		seconds, _ := strconv.ParseFloat(match[1], 64)
		bytes, _ := strconv.ParseFloat(match[3], 64)
		t.allowedSeconds = math.Inf(1)
		if unit, ok := unitSeconds[match[2]]; ok {
			t.allowedSeconds = seconds * unit
		}
		t.allowance = bytes * math.Pow(1000, float64(1+strings.Index("kMGTP", match[4])))
		patience := 2 + 8*t.allowedSeconds
		if t.allowedSeconds > sweptSeconds {
			patience = glimpseSeconds
		}
		timer.Reset(time.Duration(patience * float64(time.Second)))
	}
	_ = command.Wait() // the status says more
	t.seconds, t.processorSeconds = time.Since(start).Seconds(), (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	if b.busy {
		t.seconds = t.processorSeconds
	}
	t.status = cmp.Or(t.status, command.ProcessState.ExitCode())
	if ctx.Err() != nil {
		t.status = -1
	}
	text, _ := os.ReadFile(peak)
	kibibytes, _ := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	t.bytes = 1024 * kibibytes
	return t
}
