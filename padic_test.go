package quadl_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/num/arith"
)

// A surd is x + y·√D.
type surd struct{ x, y *big.Int }

func (a surd) times(b surd, d int64, m *big.Int) surd {
	x, y := new(big.Int).Mul(a.y, b.y), new(big.Int).Mul(a.x, b.y)
	x.Add(x.Mul(x, big.NewInt(d)), new(big.Int).Mul(a.x, b.x))
	y.Add(y, new(big.Int).Mul(a.y, b.x))
	return surd{x.Mod(x, m), y.Mod(y, m)}
}

func (a surd) power(n, d int64, m *big.Int) surd {
	result := surd{big.NewInt(1), big.NewInt(0)}
	for ; n > 0; n, a = n/2, a.times(a, d, m) {
		if n%2 == 1 {
			result = result.times(a, d, m)
		}
	}
	return result
}

// regulatorUnit is, modulo an odd m, the unit ε^(2h) of Q(√D): the product of (b + √D)/(2|a|) over
// all reduced quadratic forms (a, b, c). Each cycle gives the fundamental unit of norm 1.
func regulatorUnit(d int64, m *big.Int) surd {
	root, top, bottom := int64(arith.Isqrt(uint64(d))), surd{big.NewInt(1), big.NewInt(0)}, big.NewInt(1)
	exact := new(big.Int).Lsh(big.NewInt(1), 1<<14) // larger than any of these numbers
	for b := 2 - d%2; b <= root; b += 2 {
		for a := (root-b)/2 + 1; 2*a <= root+b; a++ {
			if (d-b*b)%(4*a) == 0 { // with both signs of a
				top = top.times(surd{big.NewInt(b*b + d), big.NewInt(2 * b)}, d, exact)
				bottom.Mul(bottom, big.NewInt(4*a*a))
			}
		}
	}
	half := new(big.Int).ModInverse(big.NewInt(2), m)
	top.x.Quo(top.x.Lsh(top.x, 1), bottom)
	top.y.Quo(top.y.Lsh(top.y, 1), bottom)
	return top.times(surd{half, big.NewInt(0)}, d, m)
}

// Leopoldt's formula: L_p(1, χ_D) = (1 − χ_D(p)/p)·log_p(ε^(2h))/√D.
func TestPadicClassNumberFormula(t *testing.T) {
	e, random := quadl.New(), rand.New(rand.NewPCG(1, 2))
	for range 100 {
		p, digits := []int64{3, 5, 7, 11, 101}[random.IntN(5)], 1+random.Int64N(12)
		d := arith.FieldDiscriminant((2 + random.Int64N(300)) * []int64{1, 1, p % 100}[random.IntN(3)])
		if d == 1 {
			continue
		}
		got, err := e.Padic(t.Context(), int64(d), p, 0, big.NewRat(1, 1), int(digits), quadl.Options{DoubleCheck: p < 100})
		if err != nil {
			t.Fatal(err)
		}
		// For u ≡ 1 mod p^n, log u ≡ u − 1 mod p^(2n); and the (p²−1)·p^(n+1)-th power of a unit is such a u.
		n, prime := digits+3, big.NewInt(p)
		m, scale := new(big.Int).Exp(prime, big.NewInt(2*n), nil), big.NewRat(p*p-1, 1)
		u := regulatorUnit(int64(d), m).power(p*p-1, int64(d), m)
		for range n + 1 {
			u, scale = u.power(p, int64(d), m), scale.Mul(scale, big.NewRat(p, 1))
		}
		want := new(big.Rat).Quo(new(big.Rat).SetInt(u.y), scale)
		want.Mul(want, big.NewRat(p-int64(d.Chi(uint64(p))), p))
		difference := want.Sub(want, got.Value)
		if new(big.Int).Rem(difference.Num(), new(big.Int).Exp(prime, big.NewInt(digits), nil)).Sign() != 0 {
			t.Fatalf("D = %d, p = %d: %v differs from the formula by %v", d, p, got, difference)
		}
	}
}

// derivedAt is each thing that is derived from the values of D, by its number.
func derivedAt(t *testing.T, e *quadl.Evaluator, which int, d, f int64, k int, opts quadl.Options) (*big.Rat, error) {
	switch which {
	case 0:
		return e.Zeta(t.Context(), d, k, opts)
	case 1:
		return e.Cohen(t.Context(), k, max(d, -d)*f*f, opts)
	case 2:
		return e.Cohen(t.Context(), k, 0, opts)
	}
	opts.Imprimitive, opts.Bernoulli = true, which == 3
	return e.L(t.Context(), d*f*f, k, opts)
}

// Each of these is continuous in k. So at a huge k that is p-adically near a small one, it has the
// small one's residue, or like that one none.
func TestResiduesAtHugeWeights(t *testing.T) {
	e, random, refused := quadl.New(), rand.New(rand.NewPCG(3, 4)), 0
	for range 1500 {
		p, digits := []int64{2, 3, 5, 7}[random.IntN(4)], 1+random.Int64N(4)
		k, which, f := 30+random.IntN(60), random.IntN(5), 1+random.Int64N(12)
		d := int64(arith.FieldDiscriminant([]int64{1, p, 1 + random.Int64N(50)}[random.IntN(3)] * int64(1-2*(k%2))))
		mod := new(big.Int).Exp(big.NewInt(p), big.NewInt(digits), nil)
		step := int(p - 1)
		for step <= 1e17 {
			step *= int(p)
		}
		exact, err := derivedAt(t, e, which, d, f, k, quadl.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, err := derivedAt(t, e, which, d, f, k+step, quadl.Options{Mod: mod, DoubleCheck: random.IntN(4) == 0})
		want := new(big.Int).ModInverse(exact.Denom(), mod)
		if want == nil && errors.Is(err, quadl.ErrInput) && strings.Contains(err.Error(), "denominator") {
			refused++
		} else if want == nil || err != nil || got.RatString() != want.Mod(want.Mul(want, exact.Num()), mod).String() {
			t.Fatalf("function %d at D = %d, f = %d, k = %d + %d modulo %v: got %v, %v; want %v", which, d, f, k, step, mod, got, err, want)
		}
	}
	if refused == 0 {
		t.Error("no case met a pole")
	}
}

func TestThePadicRouteIsChosenBelowTheLimit(t *testing.T) {
	e := quadl.New()
	for _, mod := range []int64{1 << 20, 125, 10007} {
		var lines []string
		opts := quadl.Options{Mod: big.NewInt(mod), Explain: func(line string) { lines = append(lines, line) }}
		got, err := e.L(t.Context(), 1001, 3000, opts)
		opts.Method, opts.Explain = "euler", nil
		want, wantErr := e.L(t.Context(), 1001, 3000, opts)
		if err != nil || wantErr != nil || got.Cmp(want) != 0 || !strings.Contains(strings.Join(lines, "\n"), "p-adic route") {
			t.Errorf("modulo %d: got %v, %v; want %v, %v; explained as %q", mod, got, err, want, wantErr, lines)
		}
	}
}

func TestLambdasStopsWithItsLoop(t *testing.T) {
	for row, err := range quadl.New().Lambdas(t.Context(), -239, -3, 3, 1, quadl.Options{}) {
		if err != nil || row != (quadl.LambdaRow{D: -239, Lambda: 6}) {
			t.Errorf("got %v, %v", row, err)
		}
		break
	}
}

func TestPadicRefusals(t *testing.T) {
	e, ctx, none, one := quadl.New(), t.Context(), quadl.Options{}, big.NewRat(1, 1)
	padic := func(d, p, twist int64, s *big.Rat, precision int, opts quadl.Options) error {
		_, err := e.Padic(ctx, d, p, twist, s, precision, opts)
		return err
	}
	lambda := func(_ int, err error) error { return err }
	summary := func(_ []quadl.LambdaCount, err error) error { return err }
	value := func(_ *big.Rat, err error) error { return err }
	nearOne := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(5), big.NewInt(20000), nil))
	for cause, err := range map[string]error{
		"not a prime":       padic(5, 9, 0, one, 5, none),
		"pole at s = 1":     padic(-7, 7, 3, one, 5, none),
		"for the pole":      padic(1, 5, 0, nearOne.Add(nearOne, one), 5, none),
		"an odd twist":      padic(-4, 5, 2, one, 5, none),
		"5-adic integer":    padic(5, 5, 0, big.NewRat(1, 5), 5, none),
		"precision":         padic(5, 3, 0, one, 0, none),
		"nil":               padic(5, 3, 0, nil, 5, none),
		"Options.Mod and":   padic(5, 3, 0, one, 5, quadl.Options{Mod: big.NewInt(7)}),
		"only the defining": padic(5, 1000000007, 0, one, 2, quadl.Options{DoubleCheck: true}),
		"not a fundamental": lambda(e.Lambda(ctx, -12, 3, 1, none)),
		"an odd p":          lambda(e.Lambda(ctx, 5, 2, 0, none)),
		"too large to find": lambda(e.Lambda(ctx, -(1<<31 - 1), 2, 1, quadl.Options{DoubleCheck: true})),
		"a range rises":     summary(e.LambdaSummary(ctx, -3, -9, 3, 1, none)),
		"|D| ≤ 10^18":       summary(e.LambdaSummary(ctx, -2e18, -9, 3, 1, none)),
		"each prime power":  value(e.L(ctx, 5, 1e7, quadl.Options{Mod: big.NewInt(15)})),
		"limit is 10^18":    value(e.Zeta(ctx, 5, 1e7, none)),
		"k ≤ 10^18":         value(e.L(ctx, 5, 1e18+2, quadl.Options{Mod: big.NewInt(7)})),
	} {
		if !errors.Is(err, quadl.ErrInput) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want bad input that names %q", err, cause)
		}
	}
	for _, err := range []error{
		padic(5, 1e15+37, 0, one, 5, none), lambda(e.Lambda(ctx, -3, 1e15+159, 1, none)), summary(e.LambdaSummary(ctx, -1e12, -3, 3, 1, none)),
		value(e.L(ctx, 5, 1e17, quadl.Options{Mod: big.NewInt(1<<61 - 1)})),
	} {
		if !errors.Is(err, quadl.ErrTooLong) {
			t.Errorf("got %v, want a job too long", err)
		}
	}
}
