package general

import (
	"context"
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

const (
	rateGuard      = 96 // extra bits of c, which multiplies numbers larger than 1
	negligibleBits = 8  // a series may stop once its coefficients are this short
)

// fixed is a real number in fixed point, within ulps units in the last place of mid.
type fixed struct {
	mid  big.Int
	ulps float64
}

func (x *fixed) set(value ball.Ball, scale int) { x.ulps = value.ToFixed(&x.mid, scale) }

// bound is at least the true magnitude, in ulps.
func (x *fixed) bound() float64 { return math.Ldexp(1, x.mid.BitLen()) + x.ulps }

// polynomial is a Taylor polynomial in τ that is within ulps of its function for 0 ≤ τ ≤ 1.
type polynomial struct {
	terms []*fixed
	ulps  float64
}

func (s *polynomial) at(j int) *fixed {
	if j == len(s.terms) {
		s.terms = append(s.terms, new(fixed))
	}
	return s.terms[j]
}

// taylor expands a sweep's functions at n + wτ, from their differential equations. With
// E = exp(−c(n+wτ)²), h = (n+wτ)·E, and g = h for an odd χ but E for an even one,
//
//	(j+1)·E_(j+1) = −2cw·h_j,        n·(j+1)·y_(j+1) = w·((μ−j)·y_j − 2·g_j/2^drop).
type taylor struct {
	*sweep
	shift  int   // w = 2^shift
	slope  fixed // 2cw, with rateGuard more bits
	series []polynomial
	degree int

	previous, current, h     *fixed // E_(j−1), E_j, h_j
	word, left, right, spare big.Int
}

func newTaylor(s *sweep) *taylor {
	return &taylor{sweep: s, series: make([]polynomial, s.functions()), previous: new(fixed), current: new(fixed), h: new(fixed)}
}

func (t *taylor) setWidth(shift int) {
	t.shift = shift
	t.slope.set(t.rate.Shift(shift+1), t.scale+rateGuard)
}

// expand makes the series at n, given exp(−cn²) and the constant terms of the y_σ. If alone is
// set, only the values at τ = 0 are wanted. If ctx is done, the series are cut short and must not be used.
func (t *taylor) expand(ctx context.Context, n uint64, gaussian ball.Ball, alone bool) {
	t.previous.mid.SetInt64(0)
	t.previous.ulps = 0
	t.current.set(gaussian, t.scale)
	for t.degree = 0; ; t.degree++ {
		g := t.stepH(n)
		if t.gammas == nil {
			term := t.series[0].at(t.degree)
			term.mid.Set(&g.mid)
			term.ulps = g.ulps
		}
		if alone || t.converged(n) || ctx.Err() != nil {
			break
		}
		for f, y := range t.gammas {
			t.stepGamma(&t.series[f], y, n, g)
		}
		t.stepGaussian()
	}
	for f := range t.series {
		s := &t.series[f]
		s.ulps = 0
		for _, term := range s.terms[:t.degree+1] {
			s.ulps += term.ulps
		}
		if !alone {
			s.ulps += t.tail(s, n)
		}
	}
}

// stepH sets h_j = n·E_j + w·E_(j−1) and returns g_j.
func (t *taylor) stepH(n uint64) *fixed {
	t.h.mid.Add(t.left.Mul(&t.current.mid, t.word.SetUint64(n)), t.right.Lsh(&t.previous.mid, uint(t.shift)))
	t.h.ulps = float64(n)*t.current.ulps + t.width()*t.previous.ulps
	if t.Chi.Odd() {
		return t.h
	}
	return t.current
}

func (t *taylor) width() float64 { return float64(uint64(1) << t.shift) }

func (t *taylor) stepGaussian() {
	// 2cw is cut to the length of h. That cut and the cut of the product each lose one ulp.
	length, divisor := t.h.mid.BitLen(), int64(t.degree+1)
	unused := t.scale + rateGuard - length
	bigmath.Mul(&t.right, bigmath.Shift(&t.left, &t.slope.mid, -unused), &t.h.mid)
	next := t.previous
	next.mid.QuoRem(t.right.Rsh(&t.right, uint(length)), t.word.SetInt64(-divisor), &t.spare)
	next.ulps = (2*t.c*t.width()*t.h.ulps+math.Ldexp(t.slope.ulps, -unused)+2)/float64(divisor) + 1
	t.previous, t.current = t.current, next
}

func (t *taylor) stepGamma(s *polynomial, y gamma, n uint64, g *fixed) {
	j := t.degree
	term, next, divisor := s.terms[j], s.at(j+1), n*uint64(j+1)
	t.left.Mul(&term.mid, t.word.SetInt64(int64(y.mu-j)<<t.shift))
	t.left.Sub(&t.left, bigmath.Shift(&t.right, &g.mid, t.shift+1-y.drop))
	next.mid.QuoRem(&t.left, t.word.SetUint64(divisor), &t.spare)
	next.ulps = (t.width()*(math.Abs(float64(y.mu-j))*term.ulps+2*g.ulps)+1)/float64(divisor) + 1
}

// converged reports whether the last coefficients are negligible and both recurrences now
// contract by half, as tail requires.
func (t *taylor) converged(n uint64) bool {
	if max(t.previous.mid.BitLen(), t.current.mid.BitLen()) > negligibleBits {
		return false
	}
	j, w := float64(t.degree), t.width()
	for f := range t.gammas {
		if t.series[f].terms[t.degree].mid.BitLen() > negligibleBits+bitLength(n) || w*(float64(t.K)+j) > 0.49*float64(n)*(j+1) {
			return false
		}
	}
	return 2*t.c*w*(float64(n)+w) <= 0.49*(j+1)
}

// tail bounds the coefficients after the J-th. With M = max(|E_(J−1)|, |E_J|), the later E_j halve
// in pairs, so Σ_{j≥J} |g_j| ≤ G = 4M·(n+w)^e; and Σ_{j>J} |y_j| ≤ |y_J| + G, since w ≤ n/4.
func (t *taylor) tail(s *polynomial, n uint64) float64 {
	bound := 4 * max(t.previous.bound(), t.current.bound())
	if t.Chi.Odd() {
		bound *= float64(n) + t.width()
	}
	if t.gammas != nil {
		bound += s.terms[t.degree].bound()
	}
	return bound
}

// advance sets the constant terms of the y_σ to their values at τ = 1, where the next block starts.
func (t *taylor) advance() {
	for f := range t.gammas {
		s := &t.series[f]
		for _, term := range s.terms[1 : t.degree+1] {
			s.terms[0].mid.Add(&s.terms[0].mid, &term.mid)
		}
		s.terms[0].ulps = s.ulps
	}
}
