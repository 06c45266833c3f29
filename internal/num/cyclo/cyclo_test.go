package cyclo

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// longDivision divides by a monic polynomial.
func longDivision(dividend, divisor []int64) (quotient, remainder []int64) {
	degree := len(divisor) - 1
	remainder = append(slices.Clone(dividend), make([]int64, max(0, degree-len(dividend)))...)
	quotient = make([]int64, len(remainder)-degree)
	for i := len(quotient) - 1; i >= 0; i-- {
		quotient[i] = remainder[i+degree]
		for j, c := range divisor {
			remainder[i+j] -= c * quotient[i]
		}
	}
	return quotient, remainder[:degree]
}

func integers(values ...int64) []*big.Int {
	result := Zeros(len(values))
	for i, v := range values {
		result[i].SetInt64(v)
	}
	return result
}

func TestReduceIsLongDivision(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cyclotomic := map[int][]int64{}
	for order := 1; order <= 390; order++ {
		phi := make([]int64, order+1)
		phi[0], phi[order] = -1, 1
		for d := 1; d < order; d++ {
			if order%d == 0 {
				phi, _ = longDivision(phi, cyclotomic[d])
			}
		}
		cyclotomic[order] = phi
		for range 3 {
			polynomial := make([]int64, random.IntN(2*order+2))
			for i := range polynomial {
				polynomial[i] = random.Int64N(201) - 100
			}
			_, want := longDivision(polynomial, phi)
			if got, err := Reduce(t.Context(), order, integers(polynomial...)); err != nil || !slices.EqualFunc(got, want, func(a *big.Int, b int64) bool {
				return a.Int64() == b
			}) {
				t.Fatalf("order %d: got %v, want %v", order, got, want)
			}
		}
	}
}

func TestElement(t *testing.T) {
	x, _ := New(t.Context(), 4, integers(2, 4), big.NewInt(-6)) // −(1 + 2i)/3
	if c := x.Coefficients(); len(c) != 2 || c[0].String() != "-1/3" || c[1].String() != "-2/3" {
		t.Errorf("coefficients %v", c)
	}
	norm, _ := x.TimesBinomial(t.Context(), big.NewInt(2), 1)
	if !norm.Equal(Rational(4, big.NewRat(-5, 3))) || !norm.Scale(big.NewRat(-3, 5)).Equal(Rational(4, big.NewRat(1, 1))) {
		t.Errorf("(1 − 2i)·x = %v", norm.Coefficients())
	}
	if x.Equal(norm) || norm.Equal(Rational(3, big.NewRat(-5, 3))) || x.Equal(Element{}) {
		t.Error("unequal elements compare equal")
	}
}

func randomPolynomial(random *rand.Rand, terms int) []*big.Int {
	polynomial, length, extreme := Zeros(terms), 1+random.IntN(200), random.IntN(3) == 0
	sign := int64(1 - 2*random.IntN(2))
	for _, c := range polynomial {
		if extreme { // the longest sums, all of one sign
			c.Sub(c.Lsh(big.NewInt(sign), uint(length)), big.NewInt(sign))
		} else if random.IntN(4) > 0 {
			c.Add(c.Lsh(big.NewInt(random.Int64N(2001)-1000), uint(length)), big.NewInt(random.Int64N(3)-1))
		}
	}
	return polynomial
}

func plainProduct(a, b []*big.Int, n int) []*big.Int {
	product := Zeros(n)
	for i, x := range a {
		for j, y := range b {
			product[(i+j)%n].Add(product[(i+j)%n], new(big.Int).Mul(x, y))
		}
	}
	return product
}

func TestCyclicProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		n := 1 + random.IntN(16)
		a, b := randomPolynomial(random, 1+random.IntN(n)), randomPolynomial(random, n-random.IntN(2))
		if got, want := CyclicProduct(job.New(t.Context()), a, b, n), plainProduct(a, b, n); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v times %v: got %v, want %v", a, b, got, want)
		}
	}
}

func TestNormsAreProductsOfConjugates(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(5, 6)), t.Context()
	for _, order := range []int{2, 3, 4, 6, 7, 8, 9, 12, 15, 18, 20, 23, 30, 45} {
		x, _ := New(ctx, order, randomPolynomial(random, order), big.NewInt(3))
		for _, f := range arith.Factor(uint64(order)) {
			p := int(f.P)
			product, denominator, squares := integers(1), big.NewInt(1), Zeros(order)
			for j := 1; j < order; j++ {
				if arith.GCD(uint64(j), uint64(order)) != 1 {
					continue
				}
				image, _ := x.Conjugate(ctx, j)
				mirror, _ := x.Conjugate(ctx, order-j)
				for i, c := range plainProduct(image.numerators, mirror.numerators, order) {
					squares[i].Add(squares[i], c)
				}
				if (j-1)%(order/p) == 0 {
					product = plainProduct(product, image.numerators, order)
					denominator.Mul(denominator, image.denominator)
				}
			}
			norm, err := x.RelativeNorm(job.New(ctx), p)
			if err != nil {
				t.Fatal(err)
			}
			spread := Zeros(order)
			for a, c := range norm.numerators {
				spread[p*a].Set(c)
			}
			got, _ := New(ctx, order, spread, norm.denominator)
			if want, _ := New(ctx, order, product, denominator); !got.Equal(want) {
				t.Errorf("order %d, p = %d: the norm is %v, want %v", order, p, got, want)
			}
			sum, _ := x.SumOfSquares(ctx)
			if want, _ := New(ctx, order, squares, big.NewInt(1)); !want.Equal(Rational(order, new(big.Rat).SetInt(sum))) {
				t.Errorf("order %d: the sum of squares is %v, want %v", order, sum, want)
			}
		}
	}
}

func TestANormThatLacksAConjugateIsCaught(t *testing.T) {
	j := job.New(t.Context())
	x, _ := New(j, 7, integers(3, 1), big.NewInt(1))
	if _, err := x.PartialNorm(j, 2, 3); err != nil { // 2 has order 3 modulo 7
		t.Fatal(err)
	}
	if got, err := x.PartialNorm(j, 2, 2); got.Order() != 0 || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("got %v, %v", got, err)
	}
}
