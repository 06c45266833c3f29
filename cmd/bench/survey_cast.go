package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// A cast has a text for each placeholder of a line, in pairs.
type cast []string

// with draws every placeholder: a weight of up to weightDigits digits, and sizes of up to sizeDigits
// digits, but fewer beside a large weight.
func (r draw) with(weightDigits, sizeDigits float64) cast {
	k := r.size(weightDigits)
	if weightDigits > 0 {
		k++
	}
	return r.cast(k, weightDigits, sizeDigits)
}

// even is with for an even weight, and so a positive D.
func (r draw) even(weightDigits, sizeDigits float64) cast {
	return r.cast(2*r.size(weightDigits), weightDigits, sizeDigits)
}

// cusp is with for a weight that has cusp forms, or for weightDigits = 0 just one.
func (r draw) cusp(weightDigits, sizeDigits float64) cast {
	if weightDigits == 0 {
		return r.cast([...]int64{6, 8, 9, 10, 11, 13}[r.IntN(6)], 0, sizeDigits)
	}
	return r.cast(11+r.size(weightDigits), 2*weightDigits, sizeDigits)
}

func (r draw) cast(k int64, weightDigits, sizeDigits float64) cast {
	if weightDigits > 0 {
		sizeDigits *= max(1-0.8*math.Log10(float64(k-1))/weightDigits, 0.1)
	}
	n, width, sign := 5+r.size(sizeDigits), 8+r.size(4), 1-2*(k&1)
	q, c := r.character(sizeDigits, k)
	var texts cast
	for name, value := range map[string]int64{
		"$k": k, "$E": 2 * k, "$K": k + r.size(3), // a weight, twice it, and the end of a range of weights
		"$D": int64(fundamentalFrom(n, arith.Weight(k), nil)),
		"$A": min(sign*n, sign*(n+width)), "$B": max(sign*n, sign*(n+width)), // a window of D
		"$a": min(sign*5, sign*(n+3)), "$b": max(sign*5, sign*(n+3)), // the D from near 0
		"$n": n + 3, "$m": n + 3 + width,
		"$q": q, "$c": c, "$l": q - 1, // a prime modulus, any character and the real one
		"$p": r.prime(2.5), "$Q": r.prime(5.5), "$P": r.prime(18), // primes
		"$s": r.size(3) * (1 - 2*r.Int64N(2)), "$S": 1 + r.size(3), // any point, and one from 2 on
		"$N": 9 + r.size(3.3), "$M": 9 + r.size(5), // digits
	} {
		texts = append(texts, name, fmt.Sprint(value))
	}
	return texts
}

// character is the Conrey label q.c of a character that fits k and is not trivial, with a prime q. Half of
// the time, and wherever the order could pass its limit, the order divides 2520.
func (r draw) character(digits float64, k int64) (q, c int64) {
	for {
		p := uint64(max(r.prime(digits), 5))
		n := 1 + r.Uint64N(p-1)
		if p > 1e6 || r.IntN(2) == 0 {
			n = arith.PowMod(n, (p-1)/arith.GCD(p-1, 2520), p)
		}
		if odd := arith.PowMod(n, p/2, p) != 1; n > 1 && odd == (k%2 == 1) { // χ(−1) = (n/p)
			return int64(p), int64(n)
		}
	}
}

func (c cast) fill(line string) string {
	return strings.ReplaceAll(strings.NewReplacer(c...).Replace(line), "^2--", "^2+")
}

func (c cast) gp(ours, theirs string) duel { return duel{ours: c.fill(ours), gp: c.fill(theirs)} }

func (c cast) arb(ours, theirs string) duel {
	return duel{ours: c.fill(ours), arb: strings.Fields(c.fill(theirs))}
}

func (d duel) viewing(view func(output string) string) duel {
	d.view = view
	return d
}
