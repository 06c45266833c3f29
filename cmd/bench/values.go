package main

import (
	_ "embed"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

//go:embed arb/values.c
var arbValuesSource string

// gpHardy is the formula of docs/internals/values.md on PARI's lfun, for x² + x + A with a fundamental
// discriminant, to 30 digits.
const gpHardy = `default(nbthreads, 1); D = 1 - 4*%d; P = 2^16; S = 7; L = lfuninit(D, [4, 3, 0]);
T = setunion(primes([3, P]), Set(factor(-D)[, 1]));
alpha = (n -> if (type(n) == "t_INT", sumdiv(n, d, d%%2*moebius(d)*2^(n/d))/(2*n)));
rest = ((d, n, x) -> x*prod(i = 1, #T, 1 - kronecker(d, T[i])/T[i]^n, 1.)*(1 - kronecker(d, 2)/2^n));
C = 2*prod(i = 1, #T, 1 - kronecker(D, T[i])/(T[i] - 1), 1.);
for (n = 1, S, C /= rest(D, n, lfun(L, n))^alpha(n)*if (n > 1, rest(1, n, zeta(n))^(alpha(n) - alpha(n/2)), 1));
printf("%%.30g\n", C)`

// values times query value and query hardy beside PARI, Arb and the release, with two inputs of each size.
func (b *bench) values() {
	header("query", "peer", "its time", "ours", "ratio", "wanted")
	race := func(line, peer string, theirs func() run, wanted int, compare func(what string, runs ...run)) {
		runs := medians(theirs, b.queryJob(runLimit, "%s --no-db", line))
		compare(line, runs...)
		row("`"+line+"`", peer, runs[0].time(), runs[1].time(), runs[0].over(runs[1]), fmt.Sprint(wanted, "×"))
	}
	for _, c := range []struct {
		d         arith.Discriminant
		s, wanted int
	}{
		{-1e8 - 7, 2, 50}, {-1e8 - 4, 2, 50}, {1e8 + 37, 1, 50}, {1e8 + 24, 1, 50},
		{-1e10 - 3, 2, 200}, {-1e10 - 4, 2, 200}, {1e10 + 1, 1, 200}, {1e10 + 33, 1, 200},
	} {
		for !c.d.IsFundamental() {
			c.d += 4
		}
		if !b.quick || c.d.Abs() < 1e9 {
			pari := func() run { return b.gp(`default(nbthreads, 1); printf("%%.30g\n", lfun(%d, %d))`, c.d, c.s) }
			race(fmt.Sprintf("value %s %d", short(int64(c.d)), c.s), "PARI", pari, c.wanted, agree)
		}
	}
	for _, a := range []int{2500000001, 2500000003} {
		if !b.quick {
			race(fmt.Sprintf("hardy x^2+x+%d", a), "PARI", func() run { return b.gp(gpHardy, a) }, 150, agree)
		}
	}
	program := b.compileArb("values", arbValuesSource)
	arb := func(args ...int) func() run {
		words := []string{strconv.Itoa(runtime.GOMAXPROCS(0))}
		for _, n := range args {
			words = append(words, strconv.Itoa(n))
		}
		return func() run { return b.execute(b.limit, "", program, words...) }
	}
	for _, q := range []int{163, 199} {
		race(fmt.Sprintf("value -%d 2 --digits 1000", q), "Arb", arb(1000, 2, q, q-1), 2, agree)
	}
	for _, q := range []int{100003, 99991} {
		race(fmt.Sprintf("value --char %d 2 --digits 15", q), "Arb", arb(15, 2, q), 2, agreeInRealParts)
	}
	random := rand.New(rand.NewPCG(22, 0))
	seeded := arith.Discriminant(1e12 + random.Int64N(1e10))
	for !seeded.IsFundamental() {
		seeded++
	}
	for _, c := range []struct{ d, k int64 }{
		{1, 1e6}, {1, 1e6 - 2 - 2*random.Int64N(1e4)}, {1e12 + 1, 1000}, {int64(seeded), 1000 - 2*random.Int64N(10)},
	} {
		if !b.quick {
			release := b.releaseJob(runLimit, "%d %d --digits 20 --no-db", c.d, c.k)
			race(fmt.Sprintf("%s %s --digits 20", short(c.d), short(c.k)), "the release", release, 100, agree)
		}
	}
}

// agreeInRealParts compares the values of all the characters of a modulus, which Arb lists in another order.
func agreeInRealParts(what string, runs ...run) {
	realParts := func(r run, column int) (parts []float64) {
		for line := range strings.Lines(r.output) {
			x, err := strconv.ParseFloat(strings.Fields(line)[column], 64)
			check(err)
			parts = append(parts, x)
		}
		slices.Sort(parts)
		return parts
	}
	near := func(x, y float64) bool { return math.Abs(x-y) < 1e-13 }
	if !runs[0].cutOff && !slices.EqualFunc(realParts(runs[0], 0), realParts(runs[1], 2), near) {
		log.Fatalf("%s: the values differ", what)
	}
}
