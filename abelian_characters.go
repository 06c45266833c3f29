package quadl

import (
	"context"
	"iter"

	"github.com/quadl/quadl/internal/app/abelian"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// ConreyOrbit returns the Conrey indices, rising, of the Galois orbit that the LMFDB calls q.letters:
// 4 and 10 for 13.e.
func ConreyOrbit(ctx context.Context, q uint64, letters string) ([]uint64, error) {
	return dirichlet.Orbit(ctx, q, letters)
}

// ConreyIndices returns the Conrey indices of all the characters modulo q, rising. The limit is 10^6.
func ConreyIndices(q uint64) ([]uint64, error) { return dirichlet.Indices(q) }

// CharacterRow is the value of one character of a list.
type CharacterRow struct {
	Label Label
	K     int
	Value Cyclotomic
}

// Characters yields what [Evaluator.Character] returns, for each k from kFrom to kTo in turn and each
// of the Conrey indices modulo q. It computes only one value in each Galois orbit. A list that would
// take too long in all is refused before its first row. An error is the last thing yielded.
func (e *Evaluator) Characters(ctx context.Context, q uint64, indices []uint64, kFrom, kTo int, opts Options) iter.Seq2[CharacterRow, error] {
	list := abelian.List{Modulus: q, Indices: indices, KFrom: arith.Weight(kFrom), KTo: arith.Weight(kTo), Primitive: opts.Primitive}
	return iterate(ctx, e, opts, "Characters", primitive|bernoulli, func(r value.Request, give func(CharacterRow) error) error {
		return abelian.Values(r, list, func(row abelian.Row) bool {
			return give(CharacterRow{Label{q, row.Index}, int(row.K), Cyclotomic{row.Order, row.Coefficients}}) == nil
		})
	})
}
