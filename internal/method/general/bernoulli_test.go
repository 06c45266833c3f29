package general

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// linear is a sum of rational multiples of elements.
type linear []*big.Rat

func (sum *linear) add(factor *big.Rat, x cyclo.Element) {
	for i, c := range x.Scale(factor).Coefficients() {
		if i == len(*sum) {
			*sum = append(*sum, new(big.Rat))
		}
		(*sum)[i].Add((*sum)[i], c)
	}
}

func (sum linear) isZero() bool {
	for _, c := range sum {
		if c.Sign() != 0 {
			return false
		}
	}
	return true
}

// characterSum is Σ_{0≤r<end} χ(r)·f(r).
func characterSum(chi *dirichlet.Character, end int, f func(r int) *big.Int) cyclo.Element {
	sums := cyclo.Zeros(chi.Order())
	for r := range end {
		if class := chi.Class(uint64(r)); class != dirichlet.NoClass {
			sums[class].Add(sums[class], f(r))
		}
	}
	sum, _ := cyclo.New(context.Background(), chi.Order(), sums, big.NewInt(1))
	return sum
}

// weight is (numerator/denominator)·C(n,j)·base^exponent.
func weight(numerator, denominator, n, j, base, exponent int) *big.Rat {
	integer := new(big.Int).Binomial(int64(n), int64(j))
	r := big.NewRat(int64(numerator), int64(denominator))
	return r.Mul(r, new(big.Rat).SetInt(integer.Mul(integer, wordPower(uint64(base), exponent))))
}

// The paper's formulas that are not used to compute: each says that a sum is zero.
func TestOtherBernoulliFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	characters := []*dirichlet.Character{dirichlet.Kronecker(-3), dirichlet.Kronecker(-4), dirichlet.Kronecker(8)}
	for range 25 {
		characters = append(characters, randomCharacter(random, 60, 30))
	}
	for _, chi := range characters {
		conductor := int(chi.Conductor())
		number := func(n int) cyclo.Element { // B_n(χ)
			value, err := valueBy(newJob(t), Bernoulli, problem{Chi: chi, K: arith.Weight(n)})
			if err != nil {
				t.Fatal(err)
			}
			return value.Scale(big.NewRat(int64(-n), 1))
		}
		powerSum := func(n, end int) cyclo.Element {
			return characterSum(chi, end, func(r int) *big.Int { return wordPower(uint64(r), n) })
		}
		for k := 1; k <= 8; k++ {
			var longSums, first, third linear
			longSums.add(big.NewRat(int64(-conductor), 1), number(k))
			for j := 1; j <= k+1; j++ {
				longSums.add(weight(j%2*2-1, j, k+1, j, 1, 0), powerSum(k, conductor*j))
			}
			first.add(big.NewRat(int64(-k), 1), powerSum(k-1, conductor))
			for j := 1; j < k; j++ { // B_0(χ) = 0
				first.add(weight(1, 1, k, j, conductor, k-j), number(j))
			}
			third.add(big.NewRat(int64(k%2*2-1), int64(conductor)), characterSum(chi, (conductor+1)/2, func(r int) *big.Int {
				product := uint64(r * (conductor - r))
				if chi.Odd() {
					return new(big.Int).Mul(wordPower(product, k-1), big.NewInt(int64(k*(conductor-2*r))))
				}
				return wordPower(product, k)
			}))
			for j := 0; 2*j < k; j++ {
				if chi.Odd() {
					third.add(weight(1, 1, k, 2*j+1, conductor, 2*j), number(2*k-1-2*j))
				} else {
					third.add(weight(1, 2*k-2*j, k, 2*j+1, conductor, 2*j), number(2*k-2*j))
				}
			}
			for name, sum := range map[string]linear{"sums to Fj": longSums, "first recursion": first, "third recursion": third} {
				if !sum.isZero() {
					t.Errorf("%s, k = %d: the %s leaves %v", chi.Label(), k, name, sum)
				}
			}
		}
	}
}

func TestRecursionMatchesDirect(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for i := range 150 {
		chi := randomCharacter(random, 8<<random.IntN(12), 24)
		if d := arith.Discriminant(i - 75); d != 1 && d.IsFundamental() {
			chi = dirichlet.Kronecker(d)
		}
		q := fitting(chi, 1+random.IntN(45))
		want, err := checkedValue(testWork(t, q), direct{q})
		got, otherErr := checkedValue(testWork(t, q), recursion{q})
		if err != nil || otherErr != nil || !got.Equal(want) {
			t.Fatalf("%s, k = %d: got %s, %v; want %s, %v", q.Chi.Label(), q.K, text(got), otherErr, text(want), err)
		}
	}
}

// The largest r of the recursion fills every word that is allowed for it.
func TestAddPowersCarries(t *testing.T) {
	const r = 1<<32 - 1
	lengths, row, power := []int{1, 2, 3}, make([]big.Word, 9), make([]big.Word, 4)
	for range 5 {
		addPowers(row, power, lengths, r*r, r*r)
	}
	for i, words := range [][]big.Word{row[:2], row[2:5], row[5:]} {
		if want := new(big.Int).Mul(wordPower(r, 2*i+2), big.NewInt(5)); new(big.Int).SetBits(words).Cmp(want) != 0 {
			t.Errorf("sum %d is %v, want %v", i, words, want)
		}
	}
}
