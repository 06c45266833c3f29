package sums

import (
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// A summation says which bracket sums of one weight are wanted. A Formula wants one combination of
// them, which is L. Separate wants each S_j by itself.
type summation struct {
	kernel     job.Kernel
	limits     Limits
	k          arith.Weight
	shape      forms.Shape
	folds      folds
	primeCount func(high uint64) int // the number of moduli for m ≤ high
	alone      uint64                // the request's modulus, if the sums need no other; or 0
	separate   bool                  // a prime has a pass for each S_j with j ≥ 1, and not one for all
}

// passesPerPrime is also the number of residues that a prime gives at each m.
func (f *summation) passesPerPrime() int {
	if f.separate {
		return f.shape.Columns - 1
	}
	return 1
}

// twisted reports whether the divisor function is ρ, which depends on χ4, and not σ.
func (f *summation) twisted() bool { return f.shape.Function == forms.Rho }

func (f *summation) twists() []int {
	if f.twisted() {
		return []int{1, -1}
	}
	return []int{0}
}

// multipliers lists, for each j, R^(a+1)·c_j·q_{j,j−a} for 0 ≤ a ≤ j. The power of Montgomery's
// radix R is what Horner's rule in m will take out again. With K = k − 1,
//
//	q_{j,b} = (−N)^b·C(K−j, j−b)·C(K−j+b−1/2, b).
func (f *summation) multipliers(ring residue.Uniform, m arith.Modulus, c []residue.Vec) [][]residue.Vec {
	columns, k1 := f.shape.Columns, uint64(f.k-1)
	inverses := make([]uint64, k1+3) // R/i, from p = (p div i)·i + p mod i
	inverses[1] = m.One
	for i := uint64(2); i < uint64(len(inverses)); i++ {
		inverses[i] = m.Mul(inverses[m.P%i], m.Enter(m.P-m.P/i))
	}
	first := m.One // R^(j+1)·C(K−j, j)
	minusHalfLevel := m.Mul(m.Sub(0, m.Enter(f.shape.N)), inverses[2])

	store, words := residue.MakeVecs(columns*(columns+1)/2), make([]uint64, columns)
	multipliers := make([][]residue.Vec, columns)
	for j := range uint64(columns) {
		if j > 0 {
			first = m.Mul(m.Mul(m.Enter(first), m.Enter((k1-2*j+1)*(k1-2*j+2))), m.Mul(inverses[j], inverses[k1-j+1]))
		}
		words[j] = first
		for b := range j { // top/bottom is the ratio of the binomials at b + 1 and at b, doubled
			top, overBottom := (j-b)*(2*(k1-j+b)+1), m.Mul(inverses[k1-2*j+b+1], inverses[b+1])
			words[j-b-1] = m.Mul(m.Mul(words[j-b], top), m.Mul(overBottom, minusHalfLevel))
		}
		multipliers[j], store = store[:j+1], store[j+1:]
		ring.Load(multipliers[j], words)
		ring.Scale(multipliers[j], multipliers[j], c[j])
	}
	return multipliers
}
