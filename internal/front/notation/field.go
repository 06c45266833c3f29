package notation

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// ParseDiscriminant reads a D of size 10^18 at most: an integer, as ParseInteger does, or a
// quadratic field, which stands for its discriminant. A field is an LMFDB label such as 2.0.23.1, or
// a polynomial in x. name says in errors what the text stands for.
func ParseDiscriminant(name, text string) (int64, error) {
	d, err := ParseBigDiscriminant(name, text)
	if err != nil {
		return 0, err
	}
	return withinLimit(name, text, d)
}

// ParseBigDiscriminant is ParseDiscriminant without the limit.
func ParseBigDiscriminant(name, text string) (d *big.Int, err error) {
	if IsInteger(text) {
		d, err = ParseInt(text)
	} else if parts := fieldLabel(text); parts != nil {
		d, err = labelDiscriminant(text, parts)
	} else if isPolynomial(text) {
		d, err = polynomialDiscriminant(text)
	} else if _, isCyclotomic, _ := ParseCyclotomic(text); isCyclotomic {
		err = fault.Input("%s is a cyclotomic field, which only zeta takes", Quote(text))
	} else {
		d, err = parseUnrounded(text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return d, nil
}

// IsField reports whether text has the form of a field's label or polynomial, of any degree.
func IsField(text string) bool { return fieldLabel(text) != nil || isPolynomial(text) }

// fieldLabel splits degree.real places.|discriminant|.index, or gives nil for other text. No label
// has a leading zero, or three digits in its second part and no more in its third; 1.000.000.001 and
// 2.100.400.001 are numbers with marks between their thousands.
func fieldLabel(text string) []string {
	if strings.Count(text, ".") != 3 {
		return nil
	}
	parts := strings.Split(strings.TrimSpace(FoldSymbols(text)), ".")
	if slices.ContainsFunc(parts, func(part string) bool { return !AllDigits(part) || len(part) > 1 && part[0] == '0' }) ||
		len(parts[1]) >= 3 && len(parts[2]) <= 3 {
		return nil
	}
	return parts
}

func labelDiscriminant(text string, parts []string) (*big.Int, error) {
	degree, places, index := parts[0], parts[1], parts[3]
	d, err := ParseInt(parts[2])
	switch {
	case err != nil:
		return nil, err
	case strings.Join(parts, ".") == "1.1.1.1": // Q
		return d, nil
	case len(degree) > 1 || degree > "2":
		return nil, HigherDegree(Quote(text), degree)
	case places == "0":
		d.Neg(d)
	}
	// A D beyond a word is tested where its value is computed.
	exists := !d.IsInt64() && d.Bit(1) == 0 || d.IsInt64() && d.Int64() != 1 && arith.Discriminant(d.Int64()).IsFundamental()
	if degree != "2" || places != "0" && places != "2" || index != "1" || !exists {
		return nil, fault.Input("no field has the label %s: a quadratic field is 2.2.D.1 or 2.0.|D|.1, for a fundamental discriminant D", Quote(text))
	}
	return d, nil
}

// ErrHigherDegree is within the refusal of a field that is not quadratic. A front end adds how it
// takes characters.
var ErrHigherDegree = errors.New("name an abelian field as zeta7+, or by the Conrey labels of its characters")

// HigherDegree is the refusal of a field that is not quadratic.
func HigherDegree(field, degree string) error {
	return fault.Input("%s has degree %s, and only a quadratic field may stand for D: %w", field, degree, ErrHigherDegree)
}

// isPolynomial reports whether x is the only letter of text, but for the e of 1e12. 0x10 is none.
func isPolynomial(text string) bool {
	return strings.ContainsAny(text, "xX") && !strings.HasPrefix(strings.ToLower(text), "0x") &&
		!strings.ContainsFunc(strings.ToLower(text), func(r rune) bool { return 'a' <= r && r <= 'z' && r != 'x' && r != 'e' })
}

// polynomialDiscriminant is the discriminant of the field that f = ax² + bx + c defines. That is the
// field of √(b² − 4ac), and the coefficients follow from f(−1), f(0) and f(1).
func polynomialDiscriminant(text string) (*big.Int, error) {
	f, degree, err := readQuadratic(text)
	switch {
	case err != nil:
		return nil, err
	case degree > 2:
		return nil, HigherDegree(Quote(text), strconv.Itoa(degree))
	case f.A.Sign() == 0:
		return nil, fault.Input("%s is not a number or a quadratic polynomial: for the field Q, give 1", Quote(text))
	}
	a, b, c := f.A, f.B, f.C
	content := new(big.Int).GCD(nil, nil, new(big.Int).GCD(nil, nil, a, b), c)
	n := new(big.Int).Sub(b.Mul(b, b), a.Lsh(a.Mul(a, c), 2))
	n.Quo(n, content.Mul(content, content))
	if root := new(big.Int).Sqrt(new(big.Int).Abs(n)); n.Cmp(root.Mul(root, root)) == 0 {
		return nil, fault.Input("%s has a rational root, so it defines no quadratic field", Quote(text))
	}
	n.Rsh(n, n.TrailingZeroBits()&^1)
	if n.BitLen() > 90 {
		return nil, fault.Input("the discriminant of %s is too large to factor: give the field's own discriminant", Quote(text))
	}
	if n.BitLen() <= 61 {
		return big.NewInt(int64(arith.FieldDiscriminant(n.Int64()))), nil
	}
	d, _ := arith.WideFieldDiscriminant(n)
	return d, nil
}

// Cyclotomic names Q(ζ_N), or its real part.
type Cyclotomic struct {
	N    uint64
	Real bool
}

func (c Cyclotomic) String() string {
	if c.Real {
		return fmt.Sprintf("zeta%d+", c.N)
	}
	return fmt.Sprintf("zeta%d", c.N)
}

// ParseCyclotomic reads zeta32 or zeta32+, also as zeta_32 or Q(zeta32)+. It reports whether the
// text is of that form at all.
func ParseCyclotomic(text string) (field Cyclotomic, found bool, err error) {
	if !strings.ContainsAny(text, "zZζ") {
		return field, false, nil
	}
	name := strings.NewReplacer("ζ", "zeta", "⁺", "+", "q(", "", "(", "", ")", "", "_", "").Replace(strings.ToLower(strings.TrimSpace(text)))
	if name, found = strings.CutPrefix(name, "zeta"); !found {
		return field, false, nil
	}
	name, field.Real = strings.CutSuffix(name, "+")
	if field.N, err = strconv.ParseUint(name, 10, 63); err != nil || field.N == 0 || !AllDigits(name) {
		err = fault.Input("%s is no cyclotomic field: write zeta32 for Q(ζ_32), or zeta32+ for its real part", Quote(text))
	}
	return field, true, err
}
