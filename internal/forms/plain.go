package forms

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// PlainRow is the row of bracket sums at index m, exactly and straight from the definition.
// It is the slow twin of Sums and Rows.
func PlainRow(shape Shape, m uint64) []*big.Rat {
	row := make([]*big.Rat, shape.Columns)
	for column := range row {
		j := shape.Bracket(column)
		row[column] = new(big.Rat)
		for s := -int64(arith.Isqrt(m - 1)); s < 0 || uint64(s*s) < m; s++ {
			if gap := m - uint64(s*s); gap%shape.N == 0 {
				f := plainFunction(shape.Function, column, int64(shape.K)-1-2*int64(j), gap/shape.N)
				q := plainGegenbauer(shape.K, int64(j), s, m)
				row[column].Add(row[column], q.Mul(q, new(big.Rat).SetInt(f)))
			}
		}
	}
	return row
}

func plainGegenbauer(k arith.Weight, j, s int64, m uint64) *big.Rat {
	sum := new(big.Rat)
	for l := range j + 1 {
		term := new(big.Rat).SetInt(new(big.Int).Mul(intPower(s, 2*(j-l)), intPower(-int64(m), l)))
		term.Mul(term, halfBinomial(2*j-1, l))
		sum.Add(sum, term.Mul(term, halfBinomial(2*(int64(k)-l)-3, j-l)))
	}
	return sum
}

// halfBinomial is C(twice/2, n).
func halfBinomial(twice, n int64) *big.Rat {
	top, bottom := big.NewInt(1), big.NewInt(1)
	for i := range n {
		top.Mul(top, big.NewInt(twice-2*i))
		bottom.Mul(bottom, big.NewInt(2*i+2))
	}
	return new(big.Rat).SetFrac(top, bottom)
}

func plainFunction(function Function, column int, r int64, n uint64) *big.Int {
	chi4 := arith.Discriminant(-4).Chi
	sum := new(big.Int)
	add := func(d uint64) {
		sign := chi4(d)
		switch {
		case function == Sigma:
			sign = 1
		case function == SigmaPair && column%2 == 1:
			sign = chi4(n / d)
		case function == Rho && n%2 == 0:
			sign -= chi4(n / d)
		}
		sum.Add(sum, new(big.Int).Mul(big.NewInt(int64(sign)), intPower(int64(d), r)))
	}
	for d := uint64(1); d*d <= n; d++ {
		if n%d != 0 {
			continue
		}
		add(d)
		if d*d != n {
			add(n / d)
		}
	}
	return sum
}

func intPower(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}
