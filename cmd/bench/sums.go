package main

import (
	"fmt"
	"math/rand/v2"
	"os"

	"github.com/quadl/quadl/internal/num/arith"
)

// long times bracket sums that take long enough to hide the start of a process, beside the release.
func (b *bench) long() {
	header("D", "k", "flags", "release", "query", "ratio", "PARI", "ratio")
	for _, c := range []struct {
		size  int64
		k     arith.Weight
		flags string
		slow  bool
	}{
		{1e15 + 1, 2, "", false}, {1e15 + 3, 3, "", true}, {1e15 + 1, 6, "", true}, {1e15 + 7, 7, "", false},
		{2e14, 20, "", false}, {1e14, 21, "", true}, {1e13 + 1, 100, "", true}, {1e12, 101, "", false},
		{1e11, 300, "", true}, {1e9, 999, "", true}, {1e9 + 1, 1000, "", false},
		{1e14 + 1, 20, "--kernel avx2", true}, {1e12, 101, "--kernel avx2", false}, {1e9 + 1, 1000, "--kernel avx2", true},
		{1e15 + 1, 100, "--mod 10^9+7", false}, {1e14, 101, "--mod 10^9+7", true}, {1e14 + 1, 100, "--mod 2^61-1", true},
	} {
		if b.quick && c.slow {
			continue
		}
		b.provide(c.k)
		d := fundamentalFrom(c.size, c.k, nil)
		runs := medians(b.releaseJob(runLimit, "%d %d %s", d, c.k, c.flags), b.queryJob(runLimit, "%d %d %s", d, c.k, c.flags))
		peer := []string{"", ""}
		if c.flags == "" && !b.quick {
			pari := b.lfun(d, c.k)
			runs, peer = append(runs, pari), []string{pari.time(), pari.over(runs[1])}
		}
		agree(fmt.Sprint(d, c.k), runs...)
		row(short(int64(d)), fmt.Sprint(c.k), c.flags, runs[0].time(), runs[1].time(), runs[0].over(runs[1]), peer[0], peer[1])
	}

	// The last weight whose rows are stored, and the first that has to be solved on the spot.
	header("D", "k = 1000", "k = 1002", "ratio", "k = 1000 with `--no-db`", "ratio")
	runs := medians(b.queryJob(runLimit, "10^10+1 1000"), b.queryJob(runLimit, "10^10+1 1002"), b.queryJob(runLimit, "10^10+1 1000 --no-db"))
	row("10^10+1", runs[0].time(), runs[1].time(), runs[1].over(runs[0]), runs[2].time(), runs[1].over(runs[2]))
}

// sums times bracket sums at small weights, and at many weights of one D, beside the release. Each job
// runs on one thread, at a round D and at a seeded D of the same size.
func (b *bench) sums() {
	random := rand.New(rand.NewPCG(b.seed, 25))
	header("D", "k", "flags", "release", "query", "ratio", "wanted")
	compare := func(size int64, first, last arith.Weight, flags string, wanted float64) {
		weights := fmt.Sprint(first)
		if last > first {
			weights = fmt.Sprintf("%d..%d", first, last)
		}
		for k := first; k <= last; k += 2 {
			b.provide(k)
		}
		sizes := []int64{size + 1, size + random.Int64N(size/10)}
		if b.quick {
			sizes = sizes[1:]
		}
		for _, size := range sizes {
			d := fundamentalFrom(size, first, nil)
			line := fmt.Sprintf("%d %s --threads 1 %s", d, weights, flags)
			runs := medians(b.releaseJob(runLimit, "%s", line), b.queryJob(runLimit, "%s", line))
			agree(line, runs...)
			row(short(int64(d)), weights, flags, runs[0].time(), runs[1].time(), runs[0].over(runs[1]), ratio(wanted, false))
		}
	}
	compare(1e12, 2, 100, "", 4)
	compare(1e12, 3, 101, "", 4)
	for _, flags := range []string{"", "--kernel avx2"} {
		for k := arith.Weight(4); k <= 8; k++ {
			compare(1e15, k, k, flags, 1.5)
		}
	}
	for _, k := range []arith.Weight{10, 11, 20, 21, 39, 40} {
		compare(1e14, k, k, "", 1.25)
	}
}

// database gives the time with --no-db over the time with a database that query finds by itself.
func (b *bench) database() {
	const variable = "QUADL_DB"
	before := os.Getenv(variable)
	check(os.Setenv(variable, b.db))
	defer func() { check(os.Setenv(variable, before)) }()
	sizes, columns := []int64{1e5, 1e7, 1e9, 1e11}, []string{"k"}
	for _, size := range sizes {
		columns = append(columns, "\\|D\\| near "+short(size))
	}
	header(columns...)
	for _, k := range []arith.Weight{2, 21, 100, 301, 500, 999} {
		b.provide(k)
		cells := []string{fmt.Sprint(k)}
		for _, size := range sizes {
			if size > 1e9 && k > 300 || b.quick && size > 1e7 && k > 100 {
				cells = append(cells, "")
				continue
			}
			d := fundamentalFrom(size, k, nil)
			found := func() run { return b.execute(runLimit, "", "bin/query", fmt.Sprint(d), fmt.Sprint(k)) }
			least := 41 // the differences are small
			if size > 1e7 && k > 300 {
				least = 7
			}
			runs := mediansOf(least, b.queryJob(runLimit, "%d %d --no-db", d, k), found)
			agree(fmt.Sprint(d, k), runs...)
			cells = append(cells, runs[0].over(runs[1]))
		}
		row(cells...)
	}
}
