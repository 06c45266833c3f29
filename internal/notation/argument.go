package notation

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
)

// exactFloatDigits is the length of the integers that always survive a 64-bit float.
const exactFloatDigits = 15

// ParseDiscriminant reads a D, or Cohen's n as name says, of size 10^18 at most. A neighbour of
// the D that was meant would give a wrong value unnoticed, so it refuses what looks rounded.
func ParseDiscriminant(name, text string) (int64, error) {
	n, err := parseUnrounded(text)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	if n.CmpAbs(big.NewInt(int64(arith.MaxDiscriminant))) > 0 {
		return 0, fault.Input("%s: %s is too large: the limit is |%s| ≤ 10^18", name, quote(text), name)
	}
	return n.Int64(), nil
}

// ParseWeight reads a k from 1 to 10^6.
func ParseWeight(text string) (int, error) {
	n, err := parseUnrounded(text)
	switch {
	case err != nil:
		return 0, fmt.Errorf("k: %w", err)
	case n.Sign() <= 0 && n.IsInt64():
		return 0, fault.Input("k must be at least 1, not %d: k is 1−s, so for s = %d give k = %d",
			n, n, new(big.Int).Sub(big.NewInt(1), n))
	case n.Sign() <= 0, n.Cmp(big.NewInt(int64(arith.MaxWeight))) > 0:
		return 0, fault.Input("k: %s is out of range: the limit is 1 ≤ k ≤ 10^6", quote(text))
	}
	return int(n.Int64()), nil
}

// ParseLabel reads a Conrey label "Q.N".
func ParseLabel(text string) (q, n uint64, err error) {
	modulus, index, _ := strings.Cut(strings.TrimSpace(text), ".")
	q, modulusErr := strconv.ParseUint(modulus, 10, 64)
	n, indexErr := strconv.ParseUint(index, 10, 64)
	switch {
	case !allDigits(modulus) || !allDigits(index):
		return 0, 0, fault.Input("%s is not a Conrey label: write the modulus, a point and the index, such as 5.2", quote(text))
	case modulusErr != nil || indexErr != nil:
		return 0, 0, fault.Input("the label %s is too large: the limit on the modulus is 10^18", quote(text))
	}
	return q, n, nil
}

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

// parseUnrounded is ParseInt, but refuses a lone literal in a form that programs print after
// rounding, or whose point may group thousands. People's 1e12 and 1e12+1 pass.
func parseUnrounded(text string) (*big.Int, error) {
	_, unsigned := cutSign(strings.TrimSpace(foldSymbols(text)))
	lit, rest, ok := cutLiteral(unsigned)
	if !ok || rest != "" || !lit.point && lit.exponent == "" {
		return ParseInt(text)
	}
	typed := !lit.point && lit.exponent[0] == 'e' && isDigit(lit.exponent[1])
	switch {
	case typed:
	case lit.shift() > 0:
		return nil, fault.Input("%s is in scientific notation and may have been rounded: give all its digits "+
			"(in a spreadsheet, format the column as text)", quote(text))
	case lit.exponent == "" && len(lit.whole) <= 3 && len(lit.fraction) == 3:
		return nil, fault.Input("%s is ambiguous: the mark may be a decimal point or group thousands; "+
			"write the digits alone", quote(text))
	case int64(len(lit.whole+lit.fraction))+lit.shift() > exactFloatDigits:
		return nil, fault.Input("%s is written as a floating-point number of over %d digits and may have been "+
			"rounded: write it as an integer", quote(text), exactFloatDigits)
	}
	return ParseInt(text)
}

// levels lists every level; all occur at the weights 2 and 3.
func levels() []forms.Level {
	var list []forms.Level
	for _, f := range append(forms.Families(2), forms.Families(3)...) {
		list = append(list, f.N)
	}
	return slices.Compact(list)
}

// LevelNames lists the names that ParseLevel reads.
func LevelNames() []string {
	var names []string
	for _, level := range levels() {
		names = append(names, level.String())
	}
	return names
}

// ParseLevel reads the N of a family: a number or T.
func ParseLevel(text string) (forms.Level, error) {
	for _, level := range levels() {
		if strings.EqualFold(text, level.String()) {
			return level, nil
		}
	}
	return 0, fault.Input("there is no level %s: choose 4, 8, 12 or 16 for even k, and 1, 2, 3, 5, 6, 7 or T for odd k", quote(text))
}
