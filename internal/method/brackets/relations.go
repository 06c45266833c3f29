package brackets

import (
	"errors"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// A residue modulo one prime has no spare prime and no Euler product to check it. But the Rankin–Cohen
// brackets outnumber the dimension of their space. So there are relations Σ r_j·S_j = 0 that hold at
// every D, and that a wrong factorization or a wrong product breaks.

// maxRelations are checked. A wrong row passes each with a chance of about 1/p.
const maxRelations = 3

// checkedShape is the formula's shape with the spare columns that its relations need. It reports
// false if the formula has no relation, as it takes up every bracket.
func (f formula) checkedShape() (forms.Shape, bool) {
	shape := f.shape()
	if f.source == closedForm {
		return shape, forms.BaseFamily(f.k).Unknowns(f.k) < shape.Columns
	}
	wider := shape.WithSpareColumns(maxRelations)
	return wider, wider.Columns > shape.Columns
}

// relations lists rows r for the checkedShape, in a ring of one prime. The error may be sturm.ErrUnlucky.
func (f formula) relations(j job.Job, ring *residue.Ring) ([][]residue.Vec, error) {
	if f.source == closedForm {
		return forms.ClosedRelations(ring, f.k, maxRelations), nil
	}
	// Each spare column is a combination of the family's own. The first discriminants give its
	// coefficients, and as many again test them.
	shape, _ := f.checkedShape()
	n, indices := f.shape().Columns, f.relationIndices()
	sums, entries := linalg.NewMatrix(len(indices), shape.Columns)
	const rowsAtOnce = 64 // between two looks for a cancellation
	for from := 0; from < len(indices) && j.Err() == nil; from += rowsAtOnce {
		forms.NewRows(shape, indices[from:min(from+rowsAtOnce, len(indices))]).Eval(ring, entries[from*shape.Columns:])
	}
	own := make(linalg.Matrix, len(sums))
	for i, row := range sums {
		own[i] = row[:n]
	}
	lu, err := linalg.Factor(j, ring, own)
	var relations [][]residue.Vec
	for column := n; column < shape.Columns && err == nil; column++ {
		spare, relation := residue.MakeVecs(len(sums)), residue.MakeVecs(column+1)
		for i, row := range sums {
			spare[i] = row[column]
		}
		var combination []residue.Vec
		combination, err = lu.Solve(spare)
		copy(relation, combination)
		relation[column] = ring.Int(-1)
		relations = append(relations, relation)
	}
	if errors.Is(err, linalg.ErrSingular) || errors.Is(err, linalg.ErrInconsistent) {
		return nil, sturm.ErrUnlucky
	}
	return relations, err
}

func (f formula) relationIndices() []uint64 {
	var indices []uint64
	for d := range f.discriminants {
		indices = append(indices, f.family.Index(d))
		if len(indices) == f.shape().Columns*5/4+24 {
			break
		}
	}
	return indices
}

// discriminants yields those that the formula applies to, by rising |D| > 4.
func (f formula) discriminants(yield func(arith.Discriminant) bool) {
	step := arith.Discriminant(1 - 2*(f.k&1))
	for d := 5 * step; f.family.Factor(d) == 0 || !d.IsFundamental() || yield(d); {
		d += step
	}
}

// relationsStage is the time of relations, which is at most about that of solving the family's system.
func (f formula) relationsStage(sharers float64) stage {
	if f.source == closedForm {
		return stage{perRing: productsPerRelation * maxRelations * float64(f.k) * perProduct}
	}
	return formula{k: f.k, family: f.family, source: solvedNow}.prepareStage(sharers)
}
