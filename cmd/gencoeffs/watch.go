package main

import (
	"fmt"
	"os"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/front/progress"
	"github.com/quadl/quadl/internal/generate"
)

// watch sends a job's notes and progress to standard error, and its --verbose lines to standard output.
func watch(c *cli.Context, g *generate.Generator, label string) *progress.Meter {
	meter := progress.New(os.Stderr, label, true)
	g.Job = g.WithExplain(meter.Println).WithProgress(meter.Set)
	g.Planned = func(p generate.Plan) {
		meter.Restart("solving") // so that the time left takes no account of a wait for the lock
		limitHeap(g.Memory, p.Memory)
		if p.Systems > 0 {
			meter.Println("to solve: " + describePlan(p, g.Threads))
		}
	}
	if c.Bool("verbose") {
		var header sync.Once
		g.Finished = func(r generate.Report) {
			meter.Above(func() {
				header.Do(func() { fmt.Fprintln(c.App.Writer, "# k\tN\te\tunknowns\tthreads\tseconds\tbytes") })
				k, family := r.Key.K, r.Key.Family
				fmt.Fprintf(c.App.Writer, "%d\t%v\t%d\t%d\t%d\t%.3f\t%d\n",
					k, family.N, family.E, family.Unknowns(k), r.Threads, r.Elapsed.Seconds(), r.Bytes)
			})
		}
	}
	return meter
}
