package sturm

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

func TestRowsReachTheSturmBound(t *testing.T) {
	groupIndex := map[forms.Level]int{4: 6, 8: 12, 12: 24, 16: 24, forms.T: 6, 1: 6, 2: 12, 3: 24, 5: 36, 6: 48, 7: 48}
	for _, p := range problemsAt(1, 2, 7, 100, 999, 1000) {
		bound := uint64((float64(p.k) + 0.5) * float64(groupIndex[p.family.N]) / 12)
		var want []arith.Discriminant
		for size := arith.Discriminant(5); len(want) < p.unknowns()+8 || uint64(size) <= 4*bound; size++ {
			for _, d := range []arith.Discriminant{size, -size} {
				if d.IsFundamental() && p.family.Factor(d) != 0 && (len(want) < p.unknowns()+8 || p.family.Index(d) <= bound) {
					want = append(want, d)
				}
			}
		}
		if p.sturmBound() != bound || !slices.Equal(p.firstRows(), want) {
			t.Errorf("%v: bound %d with %d rows, want %d with %d", p, p.sturmBound(), len(p.firstRows()), bound, len(want))
		}
	}
}

func TestRowsGrowUntilTheRankIsFull(t *testing.T) {
	p := problem{21, forms.Family{N: 3, E: -1}}
	var last []arith.Discriminant
	needing := func(count int) error {
		return p.untilFullRank(func(rows []arith.Discriminant) error {
			last = rows
			if len(rows) < count {
				return linalg.ErrSingular
			}
			return nil
		})
	}
	if err := needing(40); err != nil || len(last) < 40 {
		t.Errorf("stopped at %d rows with %v", len(last), err)
	}
	if err := needing(1000); !errors.Is(err, fault.ErrCheck) || !strings.Contains(err.Error(), "k = 21, N = 3, e = -1 is singular") {
		t.Errorf("got %v", err)
	}
	for _, d := range p.unusedRows() {
		if slices.Contains(last, d) {
			t.Errorf("D = %d may be used both to solve and to verify", d)
		}
	}
}

func TestScaledEntriesAreIntegersWithinTheBound(t *testing.T) {
	for _, p := range problemsAt(1, 2, 3, 10, 23, 40) {
		shape, rows := p.family.Shape(p.k), p.firstRows()
		for _, d := range []arith.Discriminant{rows[0], rows[len(rows)-1]} {
			bound := entryBits(shape, float64(p.family.Index(d)))
			for c, sum := range forms.PlainRow(shape, p.family.Index(d)) {
				sum.Mul(sum, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(2*shape.Bracket(c)))))
				if !sum.IsInt() || sum.Num().BitLen() > bound {
					t.Errorf("%v, D = %d, column %d: %v is no integer of %d bits", p, d, c, sum, bound)
				}
			}
		}
	}
}

func BenchmarkMatrix(b *testing.B) {
	j, ring := job.New(b.Context()), residue.NewRing(job.Auto, residue.Primes(0, residue.Lanes))
	for _, p := range []problem{{800, forms.Family{N: 4}}, {801, forms.Family{N: forms.T}}, {801, forms.Family{N: 6}}, {801, forms.Family{N: 7, E: -1}}} {
		rows := p.firstRows()
		m, entries := p.matrix(rows), residue.MakeVecs(len(rows)*p.unknowns())
		b.Run(p.String(), func(b *testing.B) {
			for b.Loop() {
				if err := m.eval(j, ring, entries); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
