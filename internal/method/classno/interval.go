package classno

import "math"

// An interval holds a positive integer.
type interval struct {
	low, high uint64
	center    float64
	spread    float64 // the usual distance from the center, far less than the proved one
}

// cutoff is the x that balances the primes of the interval against the steps of the search. It is
// the end of a band, and so no prime.
func (g group) cutoff() float64 {
	return bandWidth * max(1, math.Round(3*math.Pow(g.size.Float(), 0.2)/bandWidth))
}

// interval encloses h(D)/divisor under the GRH, by h = √|D|·L(χ_D, 1)/π and a smoothed Euler product.
// With Λ the von Mangoldt function, x ≥ 1024 and sums over n ≤ x, docs/internals/classno.md proves
//
//	|log L(χ, 1) − (S + T)/log x| ≤ 1.2·(1.1·log|D| + 2.2·|T| + 2)/(√x·log x),    where
//	S = Σ χ(n)Λ(n)/n · log(x/n)/log n,    T = Σ χ(n)Λ(n)/n · (1 − n/x).
func (g group) interval(divisor uint64) interval {
	x := g.cutoff()
	logX, s, t := math.Log(x), 0.0, 0.0
	symbols := make([]symbol, 0, 256)
	for i := range int(x) / bandWidth {
		symbols = g.appendSymbols(symbols, i)
	}
	for _, prime := range symbols {
		p, chi := float64(prime.p), float64(prime.chi)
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
