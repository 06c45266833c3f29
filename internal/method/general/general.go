// Package general computes the exact L(χ, 1−k) for any primitive Dirichlet character, by three
// independent methods. docs/methods.md has the formulas and the error bounds.
//
// Throughout, F is the conductor, u the order, z = exp(2πi/u), and χ(−1) = (−1)^e. Sums over n are
// kept apart by class, the exponent c of χ(n) = z^c, so that one pass serves every conjugate of χ.
package general

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Method is a route to the value.
type Method string

// The methods.
const (
	Bernoulli Method = "bernoulli" // about F terms, in integers
	Euler     Method = "euler"     // the functional equation and an Euler product; k ≥ 2
	Approx    Method = "approx"    // the approximate functional equation, about √F terms
)

// maxValueBits bounds the numbers of one value, and with them the memory of every method.
const maxValueBits = 1 << 33

// Job asks for L(Chi, 1−K).
type Job struct {
	Chi      *dirichlet.Character // primitive
	K        arith.Weight
	Threads  int           // 0 for all
	Progress func(float64) // may be nil; called with a rising fraction, one call at a time
}

// route is a method with its parameters chosen.
type route interface {
	seconds() float64
	// numerators are the coefficients of denominator(χ,k)·L(χ, 1−k).
	numerators(w *work) ([]*big.Int, error)
}

// Seconds estimates the time on one thread, or says why the method does not apply.
func Seconds(method Method, q Job) (float64, error) {
	r, err := newRoute(method, q)
	if r == nil {
		return 0, err
	}
	return r.seconds() + checkSeconds(q), nil
}

// Value is L(χ, 1−k), exact and checked.
func Value(ctx context.Context, method Method, q Job) (cyclo.Element, error) {
	r, err := newRoute(method, q)
	if err != nil {
		return cyclo.Element{}, err
	}
	if r == nil {
		if q.Chi.Conductor() == 1 && q.K == 1 {
			return cyclo.Rational(1, big.NewRat(-1, 2)), nil // ζ(0)
		}
		return cyclo.Rational(q.Chi.Order(), new(big.Rat)), nil
	}
	// One huge multiplication cannot be interrupted, so the caller does not wait for it.
	var value cyclo.Element
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = checkedValue(ctx, r, q)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return cyclo.Element{}, ctx.Err()
	case err := <-done:
		return value, err
	}
}

func checkedValue(ctx context.Context, r route, q Job) (cyclo.Element, error) {
	w := newWork(ctx, q)
	w.expected = r.seconds() + checkSeconds(q)
	numerators, err := r.numerators(w)
	if err == nil {
		err = checkEmbedding(w, numerators)
	}
	if err != nil {
		return cyclo.Element{}, err
	}
	return cyclo.New(q.Chi.Order(), numerators, lvalue.CharacterDenominator(q.Chi, q.K)), nil
}

// newRoute is nil, with no error, when χ(−1) ≠ (−1)^k and there is nothing to compute.
func newRoute(method Method, q Job) (route, error) {
	switch {
	case method != Bernoulli && method != Euler && method != Approx:
		return nil, fault.Input("method %q does not serve a general character: use bernoulli, euler or approx", method)
	case q.K < 1 || q.K > arith.MaxWeight:
		return nil, fault.Input("k must be from 1 to %d, not %d", arith.MaxWeight, q.K)
	case q.Chi.Modulus() != q.Chi.Conductor():
		return nil, fault.Input("character %s is not primitive: use %s", q.Chi.Label(), q.Chi.Primitive().Label())
	case q.Chi.Odd() != q.K.Odd():
		return nil, nil
	}
	if size := float64(q.Chi.Order()) * valueBits(q); size > maxValueBits {
		return nil, fault.Input("character %s at k = %d needs %.3g GiB for its value, above the limit of 1 GiB: "+
			"lower k or the order", q.Chi.Label(), q.K, size/(1<<33))
	}
	switch method {
	case Euler:
		return newEuler(q)
	case Approx:
		return newApprox(q)
	}
	return newBernoulli(q)
}

// WithEulerFactors turns the value for the inducing character into that for χ, modulus as given:
// it multiplies by 1 − χ_f(p)·p^(k−1) for each p that divides the modulus but not the conductor.
func WithEulerFactors(value cyclo.Element, chi *dirichlet.Character, k arith.Weight) cyclo.Element {
	primitive := chi.Primitive()
	for _, p := range chi.ExtraPrimes() {
		value = value.TimesBinomial(wordPower(p, int(k)-1), primitive.Class(p))
	}
	return value
}

func wordPower(base uint64, exponent int) *big.Int {
	return bigmath.Pow(new(big.Int).SetUint64(base), uint64(exponent))
}
