package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// table times query table beside the Eisenstein series of PARI. There only mfcoefs is timed, by
// PARI's own clock, and not the printing of the values to compare.
func (b *bench) table() {
	header("k", "range of D", "values", "PARI", "query table", "ratio")
	var first run
	for _, c := range []struct {
		k        arith.Weight
		from, to int64
	}{{4, 1, 1e6}, {5, -1e6, -1}, {50, 1, 1e5}, {50, 1, 1e6}} {
		b.provide(c.k)
		ours := b.query("table --k %d --from %d --to %d", c.k, c.from, c.to)
		pari := b.gp(`t=getwalltime();v=mfcoefs(mfEH(%d+1/2),%[4]d);print(getwalltime()-t);`+
			`for(D=%[2]d,%[3]d,if(isfundamental(D),print(D,"\t",%[1]d,"\t",v[abs(D)+1])))`, c.k, c.from, c.to, max(-c.from, c.to))
		if clock, values, _ := strings.Cut(pari.output, "\n"); clock != "" {
			milliseconds, err := strconv.Atoi(clock)
			check(err)
			pari.seconds, pari.output = float64(milliseconds)/1000, values
		}
		agree("table", pari, ours)
		row(fmt.Sprint(c.k), short(c.from)+" to "+short(c.to), fmt.Sprint(strings.Count(ours.output, "\n")+1), pari.time(), ours.time(), pari.over(ours))
		if c.k == 4 {
			first = ours
		}
	}
	const line = "table --k 4 --from 1 --to 10^7"
	larger := b.query(line)
	fmt.Printf("\n`query %s` takes %s, %s the first row, in %s.\n", line, larger.time(), larger.over(first), b.memory(line))
}

// mixedPairs writes a file of pairs drawn uniformly, with |D| < 10^8 and k ≤ 20.
func (b *bench) mixedPairs() (path string, count int) {
	count = 10000
	if b.quick {
		count = 2000
	}
	rng := rand.New(rand.NewPCG(3, 4))
	var pairs strings.Builder
	for range count {
		k := arith.Weight(1 + rng.IntN(20))
		fmt.Fprintf(&pairs, "[%d, %d]\n", fundamentalFrom(3+rng.Int64N(1e8-100), k, nil), k)
	}
	path = filepath.Join(b.scratch, "pairs")
	check(os.WriteFile(path, []byte(pairs.String()), 0o644))
	for k := range arith.Weight(20) {
		b.provide(k + 1)
	}
	return path, count
}

// batch times query batch and Python's many beside the release, and beside a loop over lfun.
func (b *bench) batch() {
	path, count := b.mixedPairs()
	pari := b.gp(`foreach(readvec(%q),p,print(p[1],"\t",p[2],"\t",lfun(p[1],1-p[2])))`, path)
	header(fmt.Sprint(count, " pairs by"), "release", "quadl", "ratio", "wanted", "PARI", "ratio", "wanted")
	compare := func(name string, release, ours func() run) []run {
		runs := mediansOf(5, release, ours)
		agree(name, runs...)
		row(name, runs[0].time(), runs[1].time(), runs[0].over(runs[1]), "1.5×", pari.time(), pari.over(runs[1]), "40×")
		return runs
	}
	agree("batch", pari, compare("`query batch`", b.releaseJob(runLimit, "batch %s", path), b.queryJob(runLimit, "batch %s", path))[1])

	python, query := cmp.Or(os.Getenv("PYTHON"), "python3"), b.released("query")
	script := filepath.Join(filepath.Dir(query), "..", "python", "bench.py")
	if _, err := os.Stat(script); err != nil {
		fmt.Printf("\nThe row of `quadl.many` needs the release's %s.\n", script)
		return
	}
	compare("`quadl.many`", func() run {
		return ownClock(b.execute(runLimit, "", "env", "QUADL_QUERY="+query, "QUADL_DB="+b.db, python, script, "many", path))
	}, func() run { return ownClock(b.python(python, "many", path)) })
}

// modular times --mod beside the full value.
func (b *bench) modular() {
	header("D", "k", "full value", "--mod 10^9+7", "ratio")
	for _, k := range []arith.Weight{20, 100, 300, 1000} {
		b.provide(k)
		full, residue := b.query("10^11+9 %d", k), b.query("10^11+9 %d --mod 10^9+7", k)
		agree("--mod", b.gp("print((%s)%%(10^9+7))", full.output), residue)
		row("10^11+9", fmt.Sprint(k), full.time(), residue.time(), full.over(residue))
	}
}
