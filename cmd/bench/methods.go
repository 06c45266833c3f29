package main

import (
	"fmt"
	"log"
	"math"
	"time"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// characters times query char beside the floating-point lfun, at just enough bits to round.
func (b *bench) characters() {
	header("character", "order", "k", "PARI", "query char", "ratio")
	for _, c := range []struct {
		size, order uint64
		k           arith.Weight
	}{{1e6, 3, 2}, {1e6, 4, 1}, {1e6, 3, 20}, {1e6, 4, 49}, {1e6, 3, 50}, {1e9, 3, 2}, {1e9, 4, 5}, {1e9, 3, 6}} {
		q, n := c.size, uint64(1)
		for q%c.order != 1 || c.order == 4 && q%8 != 5 || !arith.IsPrime(q) { // order 4 is then odd
			q++
		}
		for base := uint64(2); arith.MulMod(n, n, q) == 1; base++ {
			n = arith.PowMod(base, (q-1)/c.order, q)
		}
		label := fmt.Sprintf("%d.%d", q, n)
		ours := b.query("char %s %d --no-db", label, c.k)
		// These values lie in Z[z], so an error below 2^−10 is enough to round.
		bits := int(math.Ceil(lvalue.Log2Bound(arith.Discriminant(q), c.k))) + 32
		pari := b.gp("default(realbitprecision,%d);\nv=lfun(lfuncreate(Mod(%d,%d)),%d);z=exp(2*Pi*I/%d);print(abs(v-(%s))<2^-10)",
			bits, n, q, 1-c.k, c.order, ours.output)
		if pari.output == "" && !pari.cutOff { // gp reports an error and goes on
			row(label, fmt.Sprint(c.order), fmt.Sprint(c.k), "fails after "+pari.time(), ours.time(), "")
			continue
		}
		agree(label, pari, run{output: "1"})
		row(label, fmt.Sprint(c.order), fmt.Sprint(c.k), pari.time(), ours.time(), pari.over(ours))
	}
}

// methods times the paper's five methods and the closed form on the same values.
func (b *bench) methods() {
	names := []string{"bernoulli", "euler", "approx", "hecke", "brackets", "closed"}
	header(append([]string{"D", "k"}, names...)...)
	for _, c := range []struct {
		d arith.Discriminant
		k arith.Weight
	}{{1e6 + 1, 4}, {1e6 + 1, 20}, {-1e6 - 3, 21}, {1e6 + 1, 100}, {1e8 + 1, 20}, {1e10 + 1, 6}, {-1e10 - 3, 7}, {1e4 + 1, 400}, {101, 1000}} {
		b.provide(c.k)
		cells := []string{short(int64(c.d)), fmt.Sprint(c.k)}
		var runs []run
		for _, name := range names {
			job := b.queryJob(methodLimit, "%d %d --method %s", c.d, c.k, name)
			r := job()
			if !r.cutOff && !r.refused {
				r = medians(job)[0]
			}
			runs, cells = append(runs, r), append(cells, r.time())
		}
		agree(cells[0], runs...)
		row(cells...)
	}
}

// choice compares auto with every forced method and level, on D that straddle the crossovers.
func (b *bench) choice() {
	header("D", "k", "auto", "best forced", "its time", "auto / best")
	worst, count := 0.0, 0
	for i, c := range []struct {
		size int64
		k    arith.Weight
	}{
		{3e13, 1}, {3e13, 2}, {1e13, 3}, {1e13, 6}, {1e13, 9}, {3e12, 14}, {1e12, 25}, {3e11, 40}, {1e11, 61}, {3e10, 100},
		{1e10, 121}, {3e9, 180}, {1e9, 199}, {3e9, 202}, {1e9, 251}, {1e9, 300}, {1e8, 401}, {1e8, 600}, {1e7, 799},
		{1e5, 1000}, {1e7, 1000}, {3e3, 1500}, {3e4, 1501}, {3e5, 1500}, {1e3, 3000}, {1e4, 3001}, {1e5, 3000}, {300, 6000}, {3e3, 6000},
	} {
		if b.quick && i%3 != 0 {
			continue
		}
		b.provide(c.k)
		// A D that many levels apply to gives the choice the most ways to go wrong.
		d := fundamentalFrom(c.size, c.k, func(d arith.Discriminant) bool { return d.Abs()%24 == 1 || d.Abs()%840 == 379 })
		auto := b.queryJob(runLimit, "%d %d", d, c.k)
		once := auto()
		flags := []string{"--method closed", "--method euler", "--method hecke", "--method approx", "--method bernoulli"}
		if c.k == 1 {
			flags = append(flags, "--method count", "--method certified", "--method classgroup")
		}
		for _, f := range forms.Families(c.k) {
			if f.Factor(d) != 0 {
				flags = append(flags, "--level "+f.N.String())
			}
		}
		jobs, names := []func() run{auto}, []string{"auto"}
		for _, flag := range flags { // one try weeds out those that are far slower
			job := b.queryJob(time.Duration((2*once.seconds+0.02)*float64(time.Second)), "%d %d %s", d, c.k, flag)
			if r := job(); !r.cutOff && !r.refused {
				agree(fmt.Sprint(d), once, r)
				jobs, names = append(jobs, job), append(names, flag)
			}
		}
		if len(jobs) == 1 {
			log.Fatalf("no forced method came near auto at %d %d", d, c.k)
		}
		runs := medians(jobs...)
		best := 1
		for i := 2; i < len(runs); i++ {
			if runs[i].seconds < runs[best].seconds {
				best = i
			}
		}
		row(short(int64(d)), fmt.Sprint(c.k), runs[0].time(), "`"+names[best]+"`", runs[best].time(), runs[0].over(runs[best]))
		if runs[0].seconds > 0.02 {
			worst, count = max(worst, runs[0].seconds/runs[best].seconds), count+1
		}
	}
	fmt.Printf("\nOn the %d jobs over 20 ms, auto takes at most %s the best forced time.\n", count, ratio(worst, false))
}
