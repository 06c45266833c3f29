package quadl

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/app/abelian"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/value"
)

// Label is the Conrey label Modulus.Index of a Dirichlet character, as in the LMFDB.
type Label struct{ Modulus, Index uint64 }

func (l Label) String() string { return fmt.Sprintf("%d.%d", l.Modulus, l.Index) }

// AbelianField names an abelian number field. The zero value is Q. A call that is given one checks
// the limits: a conductor of at most 10^18, and a degree of at most 10^6.
type AbelianField struct {
	cyclotomic, realPart bool
	n                    uint64
	labels               []Label
}

// CyclotomicField is Q(ζ_n).
func CyclotomicField(n uint64) AbelianField { return AbelianField{cyclotomic: true, n: n} }

// RealCyclotomicField is Q(ζ_n + 1/ζ_n). The limit on the degree applies to Q(ζ_n).
func RealCyclotomicField(n uint64) AbelianField {
	return AbelianField{cyclotomic: true, realPart: true, n: n}
}

// FieldOfCharacters is the field whose group of characters these generate. Their moduli may differ.
func FieldOfCharacters(labels ...Label) AbelianField {
	return AbelianField{labels: slices.Clone(labels)}
}

// String is the field as the query command names it: zeta32, zeta32+ or 7.2,5.4.
func (f AbelianField) String() string {
	switch {
	case f.realPart:
		return fmt.Sprintf("zeta%d+", f.n)
	case f.cyclotomic:
		return fmt.Sprintf("zeta%d", f.n)
	case len(f.labels) == 0:
		return "1.1"
	}
	names := make([]string, len(f.labels))
	for i, label := range f.labels {
		names[i] = label.String()
	}
	return strings.Join(names, ",")
}

func (f AbelianField) resolve() (_ abelian.Field, err error) {
	if f.cyclotomic {
		return abelian.Cyclotomic(f.n, f.realPart)
	}
	characters := make([]*dirichlet.Character, len(f.labels))
	for i, label := range f.labels {
		if characters[i], err = dirichlet.Conrey(label.Modulus, label.Index); err != nil {
			return abelian.Field{}, err
		}
	}
	return abelian.Generated(characters)
}

// AbelianZeta returns ζ_K(1−k). For k ≥ 2 it is 0 unless K is real and k is even.
func (e *Evaluator) AbelianZeta(ctx context.Context, field AbelianField, k int, opts Options) (*big.Rat, error) {
	return compute(ctx, e, opts, "AbelianZeta", 0, func(r value.Request) (*big.Rat, error) {
		f, err := field.resolve()
		if err != nil {
			return nil, err
		}
		return abelian.Zeta(r, f, arith.Weight(k))
	})
}

// HMinus returns the relative class number of Q(ζ_n), for any n ≥ 1 with φ(n) ≤ 10^6.
func (e *Evaluator) HMinus(ctx context.Context, n uint64, opts Options) (*big.Int, error) {
	return compute(ctx, e, opts, "HMinus", 0, func(r value.Request) (*big.Int, error) {
		return abelian.HMinus(r, n)
	})
}
