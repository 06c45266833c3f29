package cyclo

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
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
			if got := Reduce(order, integers(polynomial...)); !slices.EqualFunc(got, want, func(a *big.Int, b int64) bool {
				return a.Int64() == b
			}) {
				t.Fatalf("order %d: got %v, want %v", order, got, want)
			}
		}
	}
}

func TestElement(t *testing.T) {
	x := New(4, integers(2, 4), big.NewInt(-6)) // −(1 + 2i)/3
	if c := x.Coefficients(); len(c) != 2 || c[0].String() != "-1/3" || c[1].String() != "-2/3" {
		t.Errorf("coefficients %v", c)
	}
	norm := x.TimesBinomial(big.NewInt(2), 1)
	if !norm.Equal(Rational(4, big.NewRat(-5, 3))) || !norm.Scale(big.NewRat(-3, 5)).Equal(Rational(4, big.NewRat(1, 1))) {
		t.Errorf("(1 − 2i)·x = %v", norm.Coefficients())
	}
	if x.Equal(norm) || norm.Equal(Rational(3, big.NewRat(-5, 3))) || x.Equal(Element{}) {
		t.Error("unequal elements compare equal")
	}
}
