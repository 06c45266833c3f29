package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// A draw makes the parts of a random command line.
type draw struct{ *rand.Rand }

// size is from 1 to 10^digits, with its logarithm uniform.
func (r draw) size(digits float64) int64 { return int64(math.Pow(10, digits*r.Float64())) }

// signed is a size with either sign.
func (r draw) signed(digits float64) int64 { return r.size(digits) * (2*r.Int64N(2) - 1) }

func (r draw) oneOf(choices ...string) string { return choices[r.IntN(len(choices))] }

// sometimes is the flag once in so many times.
func (r draw) sometimes(times int, format string, args ...any) string {
	if r.IntN(times) > 0 {
		return ""
	}
	return " " + fmt.Sprintf(format, args...)
}

func (r draw) prime(digits float64) int64 {
	p := 2 + r.size(digits)
	for !arith.IsPrime(uint64(p)) {
		p++
	}
	return p
}

// pair is a D and a k that fit, mostly such that their value takes under a few seconds.
func (r draw) pair() (arith.Discriminant, arith.Weight) {
	k := arith.Weight(r.size(5.5))
	digits := max(17.5-4*math.Log10(float64(k)), 6.5-1.2*math.Log10(float64(k)), 0.5)
	return fundamentalFrom(int64(math.Pow(10, digits*math.Sqrt(r.Float64()))), k, nil), k
}

func (r draw) label(digits float64) string {
	q := r.prime(digits) * [...]int64{1, 1, 4, r.prime(2)}[r.IntN(4)]
	n := arith.PowMod(1+r.Uint64N(uint64(q)), uint64(r.size(1)), uint64(q))
	if p := r.prime(12); r.IntN(3) == 0 { // a large conductor and a small order
		q, n = p, arith.PowMod(2, uint64(p-1)/arith.GCD(uint64(p-1), 2520), uint64(p))
	}
	return fmt.Sprintf("%d.%d", q, n)
}

// randomLine is the arguments of one run of query.
func randomLine(rng *rand.Rand) string {
	r := draw{rng}
	d, k := r.pair()
	small, p := fundamentalFrom(r.size(9), arith.Weight(r.IntN(2)), nil), r.prime(4)
	from, low := r.size(9), r.size(2)
	to := from + r.size(7.5)
	span := fmt.Sprintf("--from %d --to %d", from, to)
	if low%2 == 1 {
		span = fmt.Sprintf("--from %d --to %d", -to, -from)
	}
	method := r.sometimes(3, "--method %s", r.oneOf("brackets", "closed", "euler", "bernoulli", "approx", "hecke", "count"))
	line := r.oneOf(
		fmt.Sprint(d, k)+method+r.sometimes(4, "--bernoulli"),
		fmt.Sprint(d, k)+r.sometimes(2, "--level %s", r.oneOf("4", "8", "12", "16", "T", "1", "3", "5")),
		fmt.Sprintf("--imprimitive %d*%d^2 %d", d, r.size(5), k),
		fmt.Sprintf("--positive %d %d", d, k),
		fmt.Sprintf("%d %d --mod %d^%d", small, r.size(18)|1-int64(min(max(small, 0), 1)), r.prime(7), r.size(1)),
		fmt.Sprintf("zeta %d %d", d, k),
		fmt.Sprintf("zeta zeta%d+ %d", r.size(4.5), 2*r.size(2)),
		fmt.Sprintf("zeta --characters %s,%s %d", r.label(3), r.label(2), r.size(1.5)),
		fmt.Sprintf("hminus %d", r.size(5)),
		fmt.Sprintf("cohen %d %d*%d^2", k, d.Abs(), r.size(5)),
		fmt.Sprintf("cohen %d %d..%d", low, from, to),
		fmt.Sprintf("cohen %d 1..%d --mod %d^%d", r.size(9), r.size(4), r.prime(4), r.size(0.6)),
		fmt.Sprintf("zeta %d..%d %d", from, to, 2*low),
		fmt.Sprintf("zeta 5..%d %d --mod %d^%d", 5+r.size(4), 2*r.size(9), r.prime(4), r.size(0.6)),
		fmt.Sprintf("char %s %d", r.label(6), r.size(3.5))+r.sometimes(4, "--method %s", r.oneOf("euler", "bernoulli", "approx")),
		fmt.Sprintf("char %d %d", r.size(4), r.size(2)),
		fmt.Sprintf("table --k %d %s", low, span),
		fmt.Sprintf("table --k %d --from -%d --to %[2]d", low, r.size(8)),
		fmt.Sprintf("table --k %d..%d --from -%d --to %[3]d", low, low+r.size(4), r.size(3)),
		fmt.Sprintf("%d %d..%d", small, low, low+r.size(5)),
		fmt.Sprintf("coeffs --k %s", r.oneOf(fmt.Sprint(2*r.size(2.69), " --N 12"), fmt.Sprint(2*r.size(2.5)+1, " --N 5 --e 0"))),
		fmt.Sprintf("lambda %d %d --twist %d", small, p, 2*r.size(1)+int64(min(max(-small, 0), 1))),
		fmt.Sprintf("lambda %d..%d %d", -to, -from, r.prime(1.5)),
		fmt.Sprintf("padic %d %d %d --prec %d", small, p, r.size(3)-20, r.size(3)),
		fmt.Sprintf("irregular %d %d", small, r.prime(6)),
		fmt.Sprintf("value %d %d", fundamentalFrom(r.size(14), k, nil), r.signed(3)),
		fmt.Sprintf("value --char %s %d..%d", r.oneOf(r.label(6), fmt.Sprint(r.size(4))), low-20, low-20+r.size(1.5)),
		fmt.Sprintf("value --zeta zeta%d+ %d", r.size(4.5), r.signed(2)),
		fmt.Sprintf("hardy %d*x^2+x-%d", r.size(4), r.size(10)),
		fmt.Sprintf("cusp %d %d", 5+r.size(2), r.size(15))+r.sometimes(2, "--basis"),
		fmt.Sprintf("cusp %d %d..%d", 5+r.size(1.5), from, to)+r.oneOf("", " --basis", " --summary"),
		fmt.Sprintf("central %d %d..%d", 4+2*r.size(1.3), from, to),
	)
	if command, _, _ := strings.Cut(line, " "); command != "lambda" && command != "padic" && !strings.Contains(line, "--mod") {
		line += r.oneOf("", "", "", fmt.Sprint(" --digits ", r.size(6)), fmt.Sprint(" --mod ", r.prime(18)), fmt.Sprintf(" --mod 10^%d+1", r.size(3.6)))
	}
	if !strings.HasPrefix(line, "coeffs") {
		line += r.sometimes(5, "--double-check")
	}
	return line + r.sometimes(3, "--format %s", r.oneOf("json", "csv", "gp")) + r.sometimes(4, "--threads 1") +
		r.sometimes(3, "--kernel %s", r.oneOf("avx2", "portable")) + r.sometimes(2, "--no-db")
}
