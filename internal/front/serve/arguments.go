package serve

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

// arguments are those of one operation. A method reads one by its name. If that fails it gives a
// zero value and keeps the first error, so an operation reads them all and then looks at err.
type arguments struct {
	*call
	ctx    context.Context // the call's, or one within it
	opts   quadl.Options
	names  []string
	values []value
	err    error
}

// raw is null for an optional argument that was left out.
func (a *arguments) raw(name string) value {
	if i := slices.Index(a.names, name); i < len(a.values) {
		return a.values[i]
	}
	return null
}

func (a *arguments) fail(err error) { a.err = cmp.Or(a.err, err) }

func (a *arguments) text(name string) string {
	s, err := scalar(a.raw(name))
	if err != nil {
		a.fail(fmt.Errorf("%s: %w", name, err))
	}
	return s
}

func (a *arguments) integer(name string) int64 {
	n, err := notation.ParseInteger(name, a.text(name))
	a.fail(err)
	return n
}

func (a *arguments) integerOr(name string, otherwise int64) int64 {
	if !given(a.raw(name)) {
		return otherwise
	}
	return a.integer(name)
}

func (a *arguments) discriminant(name string) int64 {
	d, err := notation.ParseDiscriminant(name, a.text(name))
	a.fail(err)
	return d
}

func (a *arguments) bigDiscriminant(name string) *big.Int {
	d, err := notation.ParseBigDiscriminant(name, a.text(name))
	a.fail(err)
	return d
}

func (a *arguments) weight(name string) int {
	k, err := notation.Weights{Zero: a.opts.Bernoulli, Huge: a.opts.Mod != nil}.Parse(a.text(name))
	a.fail(err)
	return k
}

// rational reads an integer, or a string of two with a stroke between.
func (a *arguments) rational(name string) *big.Rat {
	top, bottom, isFraction := strings.Cut(a.text(name), "/")
	if !isFraction {
		bottom = "1"
	}
	num, numErr := integer(text(top))
	den, denErr := integer(text(bottom))
	switch err := cmp.Or(numErr, denErr); {
	case err != nil:
		a.fail(fmt.Errorf("%s: %w", name, err))
	case den.Sign() == 0:
		a.fail(fault.Input("%s has the denominator 0", name))
	default:
		return new(big.Rat).SetFrac(num, den)
	}
	return nil
}

// abelianField reads zeta32, zeta32+ or a list of Conrey labels, and reports whether it was one.
func (a *arguments) abelianField(name string) (field quadl.AbelianField, found bool) {
	if raw := a.raw(name); raw[0] == '[' {
		var texts []string
		if json.Unmarshal(raw, &texts) != nil || len(texts) == 0 {
			a.fail(fault.Input(`%s: a list holds one Conrey label or more, each a string such as "7.2"`, name))
		}
		labels := make([]quadl.Label, len(texts))
		for i, label := range texts {
			var err error
			labels[i].Modulus, labels[i].Index, err = notation.ParseLabel(label)
			a.fail(err)
		}
		return quadl.FieldOfCharacters(labels...), true
	}
	cyclotomic, found, err := notation.ParseCyclotomic(a.text(name))
	if a.fail(err); cyclotomic.Real {
		return quadl.RealCyclotomicField(cyclotomic.N), found
	}
	return quadl.CyclotomicField(cyclotomic.N), found
}

// characters reads a Conrey label, an orbit or a modulus, and lists the Conrey indices.
func (a *arguments) characters(name string) (q uint64, indices []uint64) {
	c, err := notation.ParseCharacters(a.text(name))
	switch a.fail(err); {
	case a.err != nil:
	case c.All:
		indices, a.err = quadl.ConreyIndices(c.Modulus)
	case c.Orbit != "":
		indices, a.err = quadl.ConreyOrbit(a.ctx, c.Modulus, c.Orbit)
	default:
		indices = []uint64{c.Index}
	}
	return c.Modulus, indices
}
