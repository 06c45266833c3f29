// Package notation reads numbers and lists of pairs as people write them, and writes values in
// the output formats.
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
	if len(text) > MaxNumberLength {
		return nil, fault.Input("%s is too long: a number may have %d characters at most", quote(text), MaxNumberLength)
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return big.NewInt(n), nil
	}
	p := parser{rest: foldSymbols(text)}
	n, err := p.sum()
	if p.skipSpace(); err == nil && p.rest != "" {
		err = p.unexpected()
	}
	if err != nil {
		return nil, fault.Input("%s %w", quote(text), err)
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
		return 0, fault.Input("%s must be from %d to %d, not %s", name, low, high, quote(text))
	}
	return n.Int64(), nil
}

// ParseShard reads "I/N": part I of N, counted from 0.
func ParseShard(text string) (index, count int, err error) {
	left, right, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(left)
	count, countErr := strconv.Atoi(right)
	if indexErr != nil || countErr != nil || count < 1 {
		return 0, 0, fault.Input("the shard %s is not I/N with N ≥ 1, such as 0/4", quote(text))
	}
	if index < 0 || index >= count {
		return 0, 0, fault.Input("there is no shard %s: I counts from 0 to %d", text, count-1)
	}
	return index, count, nil
}

type parser struct {
	rest  string
	depth int
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\r\n") }

func (p *parser) accept(token string) (found bool) {
	p.skipSpace()
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) unexpected() error {
	const advice = "write an integer such as -23, 10^12+1 or 1e12+1"
	if p.rest == "" {
		return errors.New("is not a number (it ends too soon): " + advice)
	}
	r, _ := utf8.DecodeRuneInString(p.rest)
	return fmt.Errorf("is not a number (unexpected %q): %s", r, advice)
}

func (p *parser) sum() (*big.Int, error) {
	total, err := p.product()
	for err == nil {
		add := total.Add
		if p.accept("-") {
			add = total.Sub
		} else if !p.accept("+") {
			return bounded(total)
		}
		var term *big.Int
		if term, err = p.product(); err == nil {
			add(total, term)
		}
	}
	return nil, err
}

func (p *parser) product() (*big.Int, error) {
	total, err := p.signed()
	for err == nil && p.accept("*") {
		var factor *big.Int
		if factor, err = p.signed(); err == nil {
			total, err = bounded(total.Mul(total, factor))
		}
	}
	return total, err
}

func (p *parser) signed() (*big.Int, error) {
	if p.depth > MaxNesting {
		return nil, fmt.Errorf("is nested more than %d deep", MaxNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	negative := !p.accept("+") && p.accept("-")
	n, err := p.operand()
	if err == nil && (p.accept("^") || p.accept("**")) {
		var exponent *big.Int
		if exponent, err = p.signed(); err == nil {
			n, err = power(n, exponent)
		}
	}
	if err == nil && negative {
		n.Neg(n)
	}
	return n, err
}

func (p *parser) operand() (*big.Int, error) {
	if p.accept("(") {
		n, err := p.sum()
		if err == nil && !p.accept(")") {
			err = p.unexpected()
		}
		return n, err
	}
	lit, rest, ok := cutLiteral(p.rest)
	if !ok {
		return nil, p.unexpected()
	}
	p.rest = rest
	return lit.value()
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
