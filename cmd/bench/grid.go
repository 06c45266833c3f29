package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/vectors"
)

// A summary gathers one column's ratios.
type summary struct {
	logs       []float64
	lowerBound bool
}

func (s *summary) add(pari, ours run) {
	s.logs, s.lowerBound = append(s.logs, math.Log(pari.seconds/ours.seconds)), s.lowerBound || pari.cutOff
}

func (s *summary) least() string { return ratio(math.Exp(slices.Min(s.logs)), false) }

func (s *summary) mean() string {
	total := 0.0
	for _, x := range s.logs {
		total += x
	}
	return ratio(math.Exp(total/float64(len(s.logs))), s.lowerBound)
}

func isSlow(cell vectors.Cell) bool {
	seconds, err := strconv.ParseFloat(cell.Time, 64)
	return err != nil || seconds > quickSeconds
}

// grid times the cells of testdata/grid.tsv, with and without the database and on each kernel, and
// beside the release.
func (b *bench) grid() {
	names, flags := []string{"ratio", "no database"}, []string{"", "--no-db"}
	for _, kernel := range job.Kernels()[1:] {
		names, flags = append(names, kernel.String()), append(flags, "--kernel "+kernel.String())
	}
	header(slices.Concat([]string{"D", "k", "PARI", "query"}, names, []string{"against the release"})...)
	summaries := make([]summary, len(flags))
	for _, cell := range append(vectors.Grid(log.Default()), vectors.Cell{D: 1, K: 10000, Time: "0"}) {
		if b.quick && isSlow(cell) {
			continue
		}
		b.provide(cell.K)
		pariJob := func() run { return b.lfun(cell.D, cell.K) }
		if cell.D == 1 {
			pariJob = func() run { return b.gp("print(-bernfrac(%d)/%[1]d)", cell.K) }
		}
		var pari run
		if cell.D.Abs() > 1e5 {
			pari = pariJob()
		} else { // these races are close, and cheap
			pari = medians(pariJob)[0]
		}
		cells := []string{short(int64(cell.D)), fmt.Sprint(cell.K), pari.time()}
		for i, flag := range flags {
			ours := b.query("%d %d %s", cell.D, cell.K, flag)
			agree(cells[0], pari, ours)
			if cell.Hash != "" && vectors.Hash(ours.output) != cell.Hash {
				log.Fatalf("%d %d %s: the hash is wrong", cell.D, cell.K, flag)
			}
			if i == 0 {
				cells = append(cells, ours.time())
			}
			cells = append(cells, pari.over(ours))
			if cell.D.Abs() > 1e5 {
				summaries[i].add(pari, ours)
			}
		}
		both := mediansOf(11, b.releaseJob(runLimit, "%d %d", cell.D, cell.K), b.queryJob(runLimit, "%d %d", cell.D, cell.K))
		row(append(cells, both[0].over(both[1]))...)
	}
	least, mean := []string{"least, above 10^5", "", "", ""}, []string{"geometric mean", "", "", ""}
	for _, s := range summaries {
		least, mean = append(least, s.least()), append(mean, s.mean())
	}
	row(append(least, "")...)
	row(append(mean, "")...)
}

// classes repeats the cells that PARI finishes soonest on other D of the same size: a random one,
// and one that only the lowest levels apply to.
func (b *bench) classes() {
	header("k", "random D", "PARI", "query", "ratio", "D of the worst class", "PARI", "query", "ratio")
	rng := rand.New(rand.NewPCG(1, 2))
	var random, worst summary
	for _, cell := range vectors.Grid(log.Default()) {
		if isSlow(cell) || cell.D.Abs() <= 1e5 || cell.K == 1000 || b.quick && cell.D.Abs() > 2e12 {
			continue
		}
		b.provide(cell.K)
		lowLevelsOnly := func(d arith.Discriminant) bool {
			return d&1 == 1 && !slices.ContainsFunc(forms.Families(cell.K), func(f forms.Family) bool { return f.N > 2 && f.N != 4 && f.Factor(d) != 0 })
		}
		size, cells := int64(cell.D.Abs()), []string{fmt.Sprint(cell.K)}
		for i, d := range []arith.Discriminant{fundamentalFrom(size+rng.Int64N(size/5), cell.K, nil), fundamentalFrom(size+1, cell.K, lowLevelsOnly)} {
			pari, ours := b.lfun(d, cell.K), b.query("%d %d", d, cell.K)
			agree(fmt.Sprint(d), pari, ours)
			[]*summary{&random, &worst}[i].add(pari, ours)
			cells = append(cells, short(int64(d)), pari.time(), ours.time(), pari.over(ours))
		}
		row(cells...)
	}
	row("least", "", "", "", random.least(), "", "", "", worst.least())
	row("geometric mean", "", "", "", random.mean(), "", "", "", worst.mean())
}

// solver times gencoeffs on one system beside a call of lfun that is nearly all the same solve.
func (b *bench) solver() {
	header("k", "family", "PARI", "gencoeffs", "ratio")
	path := filepath.Join(b.scratch, "one.db")
	for _, c := range []struct {
		d      arith.Discriminant
		k      arith.Weight
		family string
	}{{1010021, 1000, "4"}, {-110131, 301, "7,-1"}} {
		ours := medians(func() run {
			check(os.RemoveAll(path))
			return b.execute(runLimit, "", "bin/gencoeffs", "--out", path, "--kmin", fmt.Sprint(c.k), "--kmax", fmt.Sprint(c.k), "--family", c.family)
		})[0]
		pari := b.lfun(c.d, c.k)
		value := b.execute(runLimit, "", "bin/query", "--db", path, "--level", c.family[:1], fmt.Sprint(c.d), fmt.Sprint(c.k))
		agree(c.family, pari, value)
		row(fmt.Sprint(c.k), c.family, pari.time(), ours.time(), pari.over(ours))
	}
}
