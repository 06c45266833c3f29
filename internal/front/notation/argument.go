package notation

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
)

// exactFloatDigits is the length of the integers that always survive a 64-bit float.
const exactFloatDigits = 15

// ParseInteger reads an integer of size 10^18 at most, such as Cohen's n; name says in errors what
// it stands for. A neighbour of the number that was meant would give a wrong value unnoticed, so it
// refuses what looks rounded.
func ParseInteger(name, text string) (int64, error) {
	n, err := parseUnrounded(text)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	return withinLimit(name, text, n)
}

func withinLimit(name, text string, n *big.Int) (int64, error) {
	if !n.IsInt64() || arith.Discriminant(n.Int64()).Abs() > arith.MaxDiscriminant.Abs() {
		return 0, fault.Input("%s: %s is too large: the limit is |%s| ≤ 10^18", name, Quote(text), name)
	}
	return n.Int64(), nil
}

// Weights says which k are allowed besides 1 ≤ k ≤ 10^6.
type Weights struct {
	Zero    bool // k = 0, which has a Bernoulli number
	Rounded bool // k up to 10^9, which has a rounded value
	Huge    bool // k up to 10^18, which has a residue
}

// Parse reads a k.
func (w Weights) Parse(text string) (int, error) {
	n, err := parseUnrounded(text)
	if err != nil {
		return 0, fmt.Errorf("k: %w", err)
	}
	k := n.Int64()
	if n.IsInt64() && (1 <= k && k <= w.most() || k == 0 && w.Zero) {
		return int(k), nil
	}
	switch first, last, _ := strings.Cut(FoldSymbols(text), "-"); {
	case n.Sign() <= 0 && AllDigits(first) && AllDigits(last):
		return 0, fault.Input("k: %s is read as a difference, which is %d: write a range as %s..%s", Quote(text), n, first, last)
	case n.Sign() < 0 && w.Zero:
		return 0, fault.Input("k must be at least 0 for a Bernoulli number, not %s", Quote(text))
	case n.Sign() <= 0 && n.IsInt64():
		return 0, fault.Input("k must be at least 1, not %d: k is 1−s, so for s = %d give k = %d",
			n, n, new(big.Int).Sub(big.NewInt(1), n))
	}
	return 0, fault.Input("k: %s is out of range: the limit is 1 ≤ k ≤ 10^6, or 10^18 with Options.Mod; "+
		"the command rounds L, zeta and cohen up to 10^9, with Options.Digits and no forced method", Quote(text))
}

func (w Weights) most() int64 {
	switch {
	case w.Huge:
		return 1e18
	case w.Rounded:
		return 1e9
	}
	return int64(arith.MaxWeight)
}

// ParseShard reads "I/N": part I of N, counted from 0.
func ParseShard(text string) (index, count int, err error) {
	left, right, _ := strings.Cut(text, "/")
	i, indexErr := ParseInt(left)
	n, countErr := ParseInt(right)
	if indexErr != nil || countErr != nil || n.Sign() < 1 || !n.IsInt64() {
		return 0, 0, fault.Input("the shard %s is not I/N with N ≥ 1, such as 0/4", Quote(text))
	}
	if i.Sign() < 0 || i.Cmp(n) >= 0 {
		return 0, 0, fault.Input("there is no shard %s: I counts from 0 to %d", text, n.Int64()-1)
	}
	return int(i.Int64()), int(n.Int64()), nil
}

// AllDigits reports whether text is one or more decimal digits.
func AllDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

// IsInteger reports whether text is decimal digits, with a sign or without.
func IsInteger(text string) bool {
	_, unsigned := CutSign(text)
	return AllDigits(unsigned)
}

// parseUnrounded is ParseInt, but refuses a lone literal in a form that programs print after
// rounding, or whose point may group thousands. People's 1e12 and 1e12+1 pass.
func parseUnrounded(text string) (*big.Int, error) {
	if IsInteger(text) {
		return ParseInt(text)
	}
	_, unsigned := CutSign(strings.TrimSpace(FoldSymbols(text)))
	lit, rest, ok := cutLiteral(unsigned)
	if !ok || rest != "" || !lit.point && lit.exponent == "" {
		return ParseInt(text)
	}
	typed := !lit.point && lit.exponent[0] == 'e' && isDigit(lit.exponent[1])
	switch {
	case typed:
	case lit.shift() > 0:
		return nil, fault.Input("%s is in scientific notation and may have been rounded: give all its digits "+
			"(in a spreadsheet, format the column as text)", Quote(text))
	case lit.exponent == "" && len(lit.whole) <= 3 && len(lit.fraction) == 3:
		return nil, fault.Input("%s is ambiguous: the mark may be a decimal point or group thousands; "+
			"write the digits alone", Quote(text))
	case int64(len(lit.whole+lit.fraction))+lit.shift() > exactFloatDigits:
		return nil, fault.Input("%s is written as a floating-point number of over %d digits and may have been "+
			"rounded: write it as an integer", Quote(text), exactFloatDigits)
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
	return 0, fault.Input("there is no level %s: choose 4, 8, 12 or 16 for even k, and 1, 2, 3, 5, 6, 7 or T for odd k", Quote(text))
}
