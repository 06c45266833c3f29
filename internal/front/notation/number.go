// Package notation reads numbers, ranges, fields and characters as people write them, and writes
// values in the output formats. It computes no L-value.
package notation

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/quadl/quadl/internal/fault"
)

// The limits of a number, which keep the cost of reading one to milliseconds.
const (
	MaxNumberLength = 4096    // bytes of text
	MaxNesting      = 32      // parentheses and exponents within each other
	MaxNumberBits   = 1 << 14 // of the value and of each of its parts
)

var errTooLarge = fmt.Errorf("is too large: a number may have %d bits at most", MaxNumberBits)

// ParseInt reads an integer exactly. The grammar is GP's, so −10^10 is negative:
//
//	sum     = product {("+" | "-") product}
//	product = signed {"*" signed}
//	signed  = ["+" | "-"] (literal | "(" sum ")") [("^" | "**") signed]
//	literal = digits ["." [digits]] [("e" | "E") ["+" | "-"] digits]
//
// Digits are decimal whatever they start with, and may be grouped by underscores.
func ParseInt(text string) (*big.Int, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && len(text) <= MaxNumberLength {
		return big.NewInt(n), nil
	}
	n, err := evaluate(text, nil)
	return n.Int, err
}

// evaluate reads an expression. If x is not nil, the letter x may stand in it, for that integer.
func evaluate(text string, x *big.Int) (value, error) {
	if len(text) > MaxNumberLength {
		return value{}, fault.Input("%s is too long: a number may have %d characters at most", Quote(text), MaxNumberLength)
	}
	p := parser{rest: FoldSymbols(text), x: x}
	n, err := p.sum()
	if p.skipSpace(); err == nil && p.rest != "" {
		err = p.unexpected()
	}
	if err != nil {
		return value{}, fault.Input("%s %w", Quote(text), err)
	}
	return n, nil
}

// ParseBounded reads an integer from low to high; name says in errors what it stands for.
func ParseBounded(name, text string, low, high int64) (int64, error) {
	n, err := ParseInt(text)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	if !n.IsInt64() || n.Int64() < low || n.Int64() > high {
		return 0, fault.Input("%s must be from %d to %d, not %s", name, low, high, Quote(text))
	}
	return n.Int64(), nil
}

// A value is what a part of an expression comes to.
type value struct {
	*big.Int
	degree int // in x, as written: terms that cancel still count
}

// A parser has a method for each rule of ParseInt's grammar.
type parser struct {
	rest  string
	x     *big.Int // nil where x may not stand
	depth int
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\r\n") }

func (p *parser) accept(token string) (found bool) {
	p.skipSpace()
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) unexpected() error {
	wanted, advice := "number", "an integer such as -23, 10^12+1 or 1e12+1"
	if p.x != nil {
		wanted, advice = "number or a polynomial", "an integer such as -23, or a polynomial over Z such as x^2+x-1"
	}
	if p.rest == "" {
		return fmt.Errorf("is not a %s (it ends too soon): write %s", wanted, advice)
	}
	r, _ := utf8.DecodeRuneInString(p.rest)
	return fmt.Errorf("is not a %s (unexpected %q): write %s", wanted, r, advice)
}

func (p *parser) sum() (value, error) {
	total, err := p.product()
	for err == nil {
		add := total.Add
		if p.accept("-") {
			add = total.Sub
		} else if !p.accept("+") {
			_, err = bounded(total.Int)
			break
		}
		var term value
		if term, err = p.product(); err == nil {
			add(total.Int, term.Int)
			total.degree = max(total.degree, term.degree)
		}
	}
	return total, err
}

func (p *parser) product() (value, error) {
	total, err := p.signed()
	for err == nil && (p.accept("*") || p.x != nil && total.degree == 0 && strings.HasPrefix(p.rest, "x")) { // 3x is 3*x
		var factor value
		if factor, err = p.signed(); err == nil {
			total.Int, err = bounded(total.Mul(total.Int, factor.Int))
			total.degree += factor.degree
		}
	}
	return total, err
}

func (p *parser) signed() (value, error) {
	if p.depth > MaxNesting {
		return value{}, fmt.Errorf("is nested more than %d deep", MaxNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	negative := !p.accept("+") && p.accept("-")
	n, err := p.operand()
	if err == nil && (p.accept("^") || p.accept("**")) {
		var exponent value
		if exponent, err = p.signed(); err == nil {
			n, err = n.raised(exponent)
		}
	}
	if err == nil && negative {
		n.Neg(n.Int)
	}
	return n, err
}

func (p *parser) operand() (value, error) {
	if p.accept("(") {
		n, err := p.sum()
		if err == nil && !p.accept(")") {
			err = p.unexpected()
		}
		return n, err
	}
	if p.x != nil && p.accept("x") {
		return value{new(big.Int).Set(p.x), 1}, nil
	}
	lit, rest, ok := cutLiteral(p.rest)
	if !ok {
		return value{}, p.unexpected()
	}
	p.rest = rest
	n, err := lit.value()
	return value{Int: n}, err
}

func (v value) raised(exponent value) (_ value, err error) {
	if exponent.degree > 0 {
		return v, errors.New("is not a polynomial: it has x in an exponent")
	}
	if v.degree > 0 {
		if exponent.BitLen() > 16 || v.degree > 1<<16 {
			return v, errTooLarge
		}
		v.degree *= int(exponent.Int64())
	}
	v.Int, err = power(v.Int, exponent.Int)
	return v, err
}

func bounded(n *big.Int) (*big.Int, error) {
	if n.BitLen() > MaxNumberBits {
		return nil, errTooLarge
	}
	return n, nil
}

func power(base, exponent *big.Int) (*big.Int, error) {
	if exponent.Sign() < 0 {
		return nil, errors.New("is not an integer: it has a negative exponent")
	}
	// |base| ≥ 2^(bits−1), so this bounds the size before any work is done.
	if bits := int64(base.BitLen()); bits > 1 && exponent.Cmp(big.NewInt(MaxNumberBits/(bits-1))) > 0 {
		return nil, errTooLarge
	}
	if base.BitLen() <= 1 && exponent.Sign() > 0 { // only the parity counts
		exponent = big.NewInt(2 - int64(exponent.Bit(0)))
	}
	return bounded(base.Exp(base, exponent, nil))
}
