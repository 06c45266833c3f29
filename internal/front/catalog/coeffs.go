package catalog

import (
	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/num/arith"
)

var coeffs = &Function{
	Name: "coeffs", Title: "coefficients",
	Usage: "the coefficients c_j of a family of bracket sums",
	Help: `Prints j and c_j, a line each, from the database or else solved on the spot.
Even k has N = 4, 8, 12 and 16. Odd k has T, and N = 1, 2, 3, 5, 6 and 7, which need e = (D/2).
If k or e is a range A..B, each line starts with k, N and e.

Examples:
  query coeffs --k 12 --N 4
  query coeffs --k 5 --N 1 --e -1
  query coeffs --k 3..9 --N T --format json`,
	Parameters: []Parameter{
		{Name: "k", Type: weight.Type, Shown: AmongSeveral, Flag: "the weight `K`"},
		{
			Name: "N", Shown: AmongSeveral, Flag: "the level `N`, or T",
			Type: Type{Parse: parseLevel, Choices: notation.LevelNames(), Holds: batch.Text, Aliases: []string{"level"}, Key: notation.Key{Label: true}},
		},
		{Name: "e", Type: between(-1, 1, "-1", "0", "1"), Shown: AmongSeveral, Flag: "`E` = (D/2), which is -1, 0 or 1", Default: defaultE},
	},
	Options: fromLValues(digits, mod),
	Returns: result.Indexed{},
	Columns: []notation.Key{{Name: "j"}},
	Value: func(c Call, a Arguments) (result.Result, error) {
		coefficients, err := c.Evaluator.Coefficients(c.Ctx, quadl.System{K: int(a[0].N), N: a[1].Name, E: int(a[2].N)}, c.Options)
		return result.Indexed(coefficients), err
	},
	HasRow: func(_ Settings, a Arguments) bool { return familyOf(a).Exists(arith.Weight(a[0].N)) },
	Rows:   "even k has N = 4, 8, 12 and 16, and odd k has the other levels, not all of them with every e",
}

func parseLevel(_ Settings, _, text string) (notation.Argument, error) {
	level, err := notation.ParseLevel(text)
	return notation.Argument{Given: true, Name: level.String()}, err
}

func familyOf(a Arguments) forms.Family {
	level, _ := notation.ParseLevel(a[1].Name)
	return forms.Family{N: level, E: int(a[2].N)}
}

func defaultE(a Arguments) (int64, error) {
	if family := familyOf(a); family.HasE() && a[0].N%2 == 1 {
		return 0, fault.Input("N = %v has a family for each e = (D/2): give Options.E as -1, 0 or 1", family.N)
	}
	return 0, nil
}
