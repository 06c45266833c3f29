package notation

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/quadl/quadl/internal/fault"
)

// ParseHexadecimal reads 0x1f or -0x1f, and reports whether the text is of that form. Reading takes
// linear time, so the number may have any length.
func ParseHexadecimal(text string) (*big.Int, bool) {
	if !strings.HasPrefix(strings.TrimPrefix(text, "-"), "0x") {
		return nil, false
	}
	return new(big.Int).SetString(text, 0)
}

// ParseLongInt is ParseInt for a number that programs may send at any length, in hexadecimal.
func ParseLongInt(text string) (*big.Int, error) {
	if n, isHexadecimal := ParseHexadecimal(text); isHexadecimal {
		return n, nil
	}
	return ParseInt(text)
}

// ParseRational reads an integer, or a quotient of two; name says in errors what it stands for.
// It refuses 1-1/2 and 1/2*3, which are not what stands before the bar over what stands after it.
func ParseRational(name, text string) (*big.Rat, error) {
	top, bottom, isQuotient := strings.Cut(FoldSymbols(text), "/")
	if !isQuotient {
		bottom = "1"
	}
	numerator, topErr := ParseLongInt(top)
	denominator, bottomErr := ParseLongInt(bottom)
	if err := cmp.Or(topErr, bottomErr); err != nil {
		return nil, fmt.Errorf("%s must be an integer or a fraction such as -1/2: %w", name, err)
	}
	if isQuotient && (!isOne((*parser).product, top) || !isOne((*parser).signed, bottom)) {
		return nil, fault.Input("%s: %s is not one fraction: write it as one, such as -1/2 or (3^5+1)/2", name, Quote(text))
	}
	if denominator.Sign() == 0 {
		return nil, fault.Input("%s: %s divides by 0: give another denominator", name, Quote(text))
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

// isOne reports whether one rule of the grammar takes the whole of a valid integer.
func isOne(rule func(*parser) (value, error), text string) bool {
	if _, isHexadecimal := ParseHexadecimal(text); isHexadecimal {
		return true
	}
	p := parser{rest: text}
	_, err := rule(&p)
	p.skipSpace()
	return err == nil && p.rest == ""
}
