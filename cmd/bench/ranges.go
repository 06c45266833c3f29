package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// ranges times ranges of Cohen's numbers beside PARI, whose printing is timed too, and the fixed costs
// of the command beside the release: its start, a row of a batch, and rounding.
func (b *bench) ranges() {
	last := int64(1e6)
	if b.quick {
		last = 1e5
	}
	header("query", "PARI", "quadl", "ratio")
	b.provide(2, 3, 4)
	for _, k := range []int{2, 3} {
		ours := b.query("cohen %d 0..%d", k, last)
		pari := b.gp(`v=mfcoefs(mfEH(%d+1/2),%d);for(n=0,%[2]d,print(%[1]d,"\t",n,"\t",v[n+1]))`, k, last)
		agree("cohen", pari, ours)
		row(fmt.Sprintf("`cohen %d 0..%s`", k, short(last)), pari.time(), ours.time(), pari.over(ours))
	}

	var pairs strings.Builder
	for line := range strings.Lines(b.query("table --k 4 --to 30000").output) {
		fmt.Fprintln(&pairs, strings.Fields(line)[0], 4)
	}
	path := filepath.Join(b.scratch, "small-pairs")
	check(os.WriteFile(path, []byte(pairs.String()), 0o644))
	header("query", "release", "quadl", "ratio")
	for _, line := range []string{"5 2", "batch " + path, "char 2003.5 1 --digits 10^4"} {
		runs := mediansOf(3, b.releaseJob(smallLimit, "%s", line), b.queryJob(smallLimit, "%s", line))
		agree(line, runs...)
		row("`"+strings.Replace(line, path, "SMALL_PAIRS", 1)+"`", runs[0].time(), runs[1].time(), runs[0].over(runs[1]))
	}
}
