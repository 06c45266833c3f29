package main

import (
	_ "embed"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

//go:embed arb/bernoulli.c
var arbSource string

// compileArb builds a program that prints Arb's values. From FLINT 3 on, Arb is part of it.
func (b *bench) compileArb(name, source string) (program string) {
	program = filepath.Join(b.scratch, "arb-"+name)
	var messages []byte
	for _, libraries := range []string{"-lflint-arb -lflint -lgmp", "-larb -lflint -lgmp", "-lflint -lgmp"} {
		command := exec.Command("cc", append([]string{"-O2", "-o", program, "-x", "c", "-"}, strings.Fields(libraries)...)...)
		command.Stdin = strings.NewReader(source)
		output, err := command.CombinedOutput()
		if err == nil {
			return program
		}
		messages = append(messages, output...)
	}
	log.Fatalf("cannot compile against Arb: install it, for instance with apt-get install libflint-arb-dev\n%s", messages)
	return ""
}

// largeWeights times Bernoulli numbers beside Arb and small D beside PARI, on each vector kernel.
// Each program prints its values, and Arb has as many threads as query.
func (b *bench) largeWeights() {
	kernels, columns := job.Kernels(), []string{"job", "peer", "its time"}
	kernels = kernels[:max(len(kernels)-1, 1)]
	for _, kernel := range kernels {
		columns = append(columns, kernel.String(), "ratio")
	}
	header(columns...)
	race := func(name, peer string, theirs func() run, line string) {
		jobs := []func() run{theirs}
		for _, kernel := range kernels {
			jobs = append(jobs, b.queryJob(runLimit, "%s --no-db --kernel %v", line, kernel))
		}
		runs := medians(jobs...)
		agree(name, runs...)
		cells := []string{name, peer, runs[0].time()}
		for _, ours := range runs[1:] {
			cells = append(cells, ours.time(), runs[0].over(ours))
		}
		row(cells...)
	}
	program := b.compileArb("bernoulli", arbSource)
	arb := func(args ...string) func() run {
		return func() run {
			return b.execute(b.limit, "", program, append([]string{fmt.Sprint(runtime.GOMAXPROCS(0))}, args...)...)
		}
	}
	singles := []string{"31416", "120000", "362880", "1000000"}
	if b.quick {
		singles = singles[:2]
	}
	for _, k := range singles {
		race("B_"+k, "Arb", arb(k), "--bernoulli 1 "+k)
	}
	race("ζ(1−k), k = 2 to 10000", "Arb", arb("2", "10000", "zeta"), "table --k 2..10000 --from 1 --to 1")
	race("B_2 to B_10000", "Arb", arb("2", "10000"), "table --bernoulli --k 2..10000 --from 1 --to 1")
	for _, c := range []struct {
		d arith.Discriminant
		k arith.Weight
	}{{105, 12800}, {1001, 3200}, {-8, 30001}, {-4004, 2001}} {
		race(fmt.Sprintf("(%d, %d)", c.d, c.k), "PARI", func() run { return b.lfun(c.d, c.k) }, fmt.Sprint(c.d, " ", c.k))
	}
}
