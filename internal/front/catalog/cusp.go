package catalog

import (
	"math/big"
	"strconv"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/app/cusp"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
)

var (
	index = Parameter{Name: "n", Type: integer}

	// The library knows the number of embeddings at each weight.
	embeddings = between(1, 1000)
	embedding  = Parameter{
		Name: "embedding", Type: embeddings, Shown: Never, Default: constant(1),
		Flag: "take the `I`-th real root a, rising (default: 1)",
	}
	// optionalEmbedding is 0 if it is left out.
	optionalEmbedding = Parameter{
		Name: embedding.Name, Type: embeddings, Shown: Never, Default: constant(0),
		Flag: "print the real value at the `I`-th root a, rising; --digits and --summary take the first by default",
	}
)

const cuspRows = "a range takes the k that have such a form, from 6 on"

// hasCuspForm is the HasRow of a function whose first parameter is k, and whose third, if any, is the embedding.
func hasCuspForm(_ Settings, a Arguments) bool {
	wanted := int64(1)
	if len(a) > 2 {
		wanted = max(a[2].N, 1)
	}
	return !a[0].FromRange || int64(cusp.Dimension(arith.Weight(a[0].N))) >= wanted
}

// realEmbedding is the embedding that the arguments of cusp ask for, or 0 for the exact value.
func realEmbedding(c Call, a Arguments) int {
	if c.Digits > 0 {
		return max(int(a[2].N), 1)
	}
	return int(a[2].N)
}

var cuspForm = &Function{
	Name: "cusp", Title: "cusp form",
	Usage: "the coefficient c(n) of the cusp form of weight k + 1/2, for k = 6 and k ≥ 8",
	Help: `The form is the Hecke eigenform in Kohnen's space with c(1) = 1 for even k, and c(3) = 1 for odd k.
c(n) is a polynomial in a, the second coefficient of its lift to weight 2k. Without n, this prints
the polynomial of a. Either argument may be a range A..B.

Examples:
  query cusp 6 5                    120
  query cusp 15 4                   -1/2016*a - 58/21
  query cusp 15                     a^2 - 8640*a - 454569984
  query cusp 15 4 --embedding 2     the real value at the greater root
  query cusp 30 10^12+1 --basis     five integers, which are far shorter
  query cusp 6 1..10^6              k, n and c(n) for each n, zeros included
  query cusp 6 1..10^8 --summary    signs, moments, a fit and a histogram`,
	Parameters: []Parameter{weight, index, optionalEmbedding},
	Options:    running(digits, mod, doubleCheck, shard, memory),
	Returns:    result.Polynomial{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		if i := realEmbedding(c, a); i > 0 {
			x, err := c.Evaluator.CuspReal(c.Ctx, int(a[0].N), a[1].N, i, c.Options)
			return result.Real(x), err
		}
		p, err := c.Evaluator.Cusp(c.Ctx, int(a[0].N), a[1].N, c.Options)
		return result.Polynomial(p), err
	},
	HasRow: hasCuspForm, Rows: cuspRows,
	Table: eachWeight(func(c Call, a Arguments, rows quadl.Range) error {
		if i := realEmbedding(c, a); i > 0 {
			return writeReals(c, c.Evaluator.WriteCuspRealTable, rows, i)
		}
		frame := c.Encoder.Frame(a[0].N)
		return c.Evaluator.WriteCuspTable(c.Ctx, c.Out, rows, c.Options, func(dst []byte, n int64, p quadl.Polynomial) []byte {
			return appendItem(frame, dst, n, result.Polynomial(p))
		})
	}),
}

var cuspPolynomial = &Function{
	Name: "cusp_polynomial", Title: "polynomial", VariantOf: cuspForm,
	Parameters: []Parameter{weight},
	Options:    running(mod),
	Returns:    result.Polynomial{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		p, err := c.Evaluator.CuspPolynomial(c.Ctx, int(a[0].N), c.Options)
		return result.Polynomial(p), err
	},
	HasRow: hasCuspForm, Rows: cuspRows,
}

var cuspBasis = &Function{
	Name: "cusp_basis", Title: "cusp forms", VariantOf: cuspForm, Switches: []string{"basis"},
	Usage:      "print the n-th coefficient of each form of the integer basis",
	Parameters: []Parameter{weight, index},
	Options:    running(mod, doubleCheck, shard, memory),
	Returns:    result.Integers{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		e, err := c.Evaluator.CuspBasis(c.Ctx, int(a[0].N), a[1].N, c.Options)
		return result.Integers(e), err
	},
	HasRow: hasCuspForm, Rows: cuspRows,
	Table: eachWeight(func(c Call, a Arguments, rows quadl.Range) error {
		frame := c.Encoder.Frame(a[0].N)
		return c.Evaluator.WriteCuspBasisTable(c.Ctx, c.Out, rows, c.Options, func(dst []byte, n int64, e []*big.Int) []byte {
			return appendItem(frame, dst, n, result.Integers(e))
		})
	}),
}

var cuspSummary = &Function{
	Name: "cusp_summary", Title: "cusp form", VariantOf: cuspForm, Switches: []string{"summary"},
	Usage:      "print signs, moments, a fit and a histogram of c(n)/n^(k/2 − 1/4), at the squarefree n of a range",
	Parameters: []Parameter{weight, whole(index), embedding},
	Options:    running(doubleCheck, shard, memory),
	Returns:    result.Summary{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		c.beforeTable()
		s, err := c.Evaluator.SummarizeCusp(c.Ctx, c.rangeAt(a[0], a[1]), int(a[2].N), c.Options)
		return statistics(s, a[1]), err
	},
}

// statistics has a row for each figure, with the ends of the range of n, and then one for each bin, with its edges.
func statistics(s quadl.CuspSummary, n notation.Argument) result.Summary {
	table := result.Summary{Columns: []notation.Key{{Name: "statistic", Label: true}, {Name: "from"}, {Name: "to"}, {Name: "value"}}}
	count := func(x int64) string { return strconv.FormatInt(x, 10) }
	float := func(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }
	figures := [][2]string{
		{"positive", count(s.Positive)}, {"negative", count(s.Negative)}, {"zero", count(s.Zero)},
		{"mean_abs", float(s.MeanAbs)}, {"mean_square", float(s.MeanSquare)},
	}
	if s.Alpha != 0 {
		figures = append(figures, [2]string{"alpha", float(s.Alpha)}, [2]string{"gamma", float(s.Gamma)})
	}
	for _, figure := range figures {
		table.Rows = append(table.Rows, []string{figure[0], count(n.N), count(n.Last), figure[1]})
	}
	for _, bin := range s.Histogram {
		table.Rows = append(table.Rows, []string{"bin", float(bin.From), float(bin.To), count(bin.Count)})
	}
	return table
}

var central = &Function{
	Name: "central", Title: "central value",
	Usage: "the central value L(f × χ_D, k) of a twist of the eigenform f of weight 2k and level 1",
	Help: `Every digit is proved; there are 30 by default. The value is 0 unless D has the sign (−1)^k.
Either argument may be a range A..B.

Examples:
  query central 6 5                  for Ramanujan's Δ
  query central 12 5 --embedding 2   for the form of weight 24 with the greater a_2
  query central 9 -10^6..-3          k, D and the value for each fundamental D`,
	Parameters: []Parameter{weight, discriminant, embedding},
	Options:    running(digits, doubleCheck, shard, memory),
	Returns:    result.Real{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		x, err := c.Evaluator.Central(c.Ctx, int(a[0].N), a[1].N, int(a[2].N), c.Options)
		return result.Real(x), err
	},
	HasRow: func(s Settings, a Arguments) bool {
		return hasCuspForm(s, a) && fitsParity(a[1], a[0].N) && takesD(s, a[1])
	},
	Rows: cuspRows + ", and the fundamental D of the sign (−1)^k",
	Table: eachWeight(func(c Call, a Arguments, rows quadl.Range) error {
		return writeReals(c, c.Evaluator.WriteCentralTable, rows, max(int(a[2].N), 1))
	}),
}
