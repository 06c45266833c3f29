package classno

import (
	"math"

	"github.com/quadl/quadl/internal/num/arith"
)

// An interval holds a positive integer.
type interval struct {
	low, high uint64
	center    float64
	spread    float64 // the usual distance from the center, far less than the proved one
}

// cutoff is the x that balances the primes of the interval against the steps of the search.
func (g group) cutoff() float64 { return max(1024, 3*math.Pow(g.size.Float(), 0.2)) }

// interval encloses h(D)/divisor under the GRH, by h = √|D|·L(χ_D, 1)/π and a smoothed Euler product.
// With Λ the von Mangoldt function, x ≥ 1024 and sums over n ≤ x, docs/internals/classno.md proves
//
//	|log L(χ, 1) − (S + T)/log x| ≤ 1.2·(1.1·log|D| + 2.2·|T| + 2)/(√x·log x),    where
//	S = Σ χ(n)Λ(n)/n · log(x/n)/log n,    T = Σ χ(n)Λ(n)/n · (1 − n/x).
func (g group) interval(divisor uint64) interval {
	x := g.cutoff()
	logX, s, t := math.Log(x), 0.0, 0.0
	for _, prime := range arith.AppendPrimes(nil, 2, uint64(x)+1) {
		p, chi := float64(prime), float64(g.chi(int64(prime)))
		logP := math.Log(p)
		for n, e, sign := p, 1.0, chi; n <= x; n, e, sign = n*p, e+1, sign*chi {
			s += sign / n * (logX/e - logP)
			t += sign / n * logP * (1 - n/x)
		}
	}
	size, unit := g.size.Float(), 1/(math.Sqrt(x)*logX)
	center := math.Sqrt(size) / math.Pi * math.Exp((s+t)/logX) / float64(divisor)
	factor := math.Exp(1.2*(1.1*math.Log(size)+2.2*math.Abs(t)+2)*unit + 1e-9) // 1e-9 covers the rounding
	return interval{uint64(math.Ceil(center / factor)), uint64(center * factor), center, 2 * unit * center}
}
