package notation

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A literal is whole.fraction × 10^exponent, each part as it was written.
type literal struct {
	whole, fraction string
	point           bool
	exponent        string // with its letter and sign, such as "E+11"; empty if there is none
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// cutDigits splits off the leading digits, dropping any underscore that stands between two.
func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && (isDigit(text[n]) || text[n] == '_' && n > 0 && n+1 < len(text) && isDigit(text[n+1])) {
		n++
	}
	return strings.ReplaceAll(text[:n], "_", ""), text[n:]
}

// CutSign splits off a leading + or -.
func CutSign(text string) (sign, rest string) {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[:1], text[1:]
	}
	return "", text
}

func cutLiteral(text string) (lit literal, rest string, ok bool) {
	if lit.whole, rest = cutDigits(text); lit.whole == "" {
		return lit, text, false
	}
	if rest, lit.point = strings.CutPrefix(rest, "."); lit.point {
		lit.fraction, rest = cutDigits(rest)
	}
	if rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		sign, unsigned := CutSign(rest[1:])
		if digits, after := cutDigits(unsigned); digits != "" {
			lit.exponent, rest = rest[:1]+sign+digits, after
		}
	}
	return lit, rest, true
}

// shift is the power of ten that the written digits are multiplied by.
func (l literal) shift() int64 {
	var exponent int64
	if l.exponent != "" {
		exponent, _ = strconv.ParseInt(l.exponent[1:], 10, 32) // saturates
	}
	return exponent - int64(len(l.fraction))
}

func (l literal) value() (*big.Int, error) {
	digits := strings.TrimRight(l.whole+l.fraction, "0")
	if digits == "" {
		return new(big.Int), nil
	}
	shift := l.shift() + int64(len(l.whole)+len(l.fraction)-len(digits))
	if shift < 0 {
		return nil, errors.New("is not an integer")
	}
	scale, err := power(big.NewInt(10), big.NewInt(shift))
	if err != nil {
		return nil, err
	}
	n, _ := new(big.Int).SetString(digits, 10)
	return bounded(n.Mul(n, scale))
}

// FoldSymbols replaces what typesetting and input methods make of ASCII signs, and drops
// invisible marks. Superscripts stay, to be refused: 10² must not become 102.
func FoldSymbols(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r < utf8.RuneSelf:
			return r
		case r == '−', r == '﹣', '‐' <= r && r <= '—':
			return '-'
		case r == '×':
			return '*'
		case r == '“', r == '”', r == '„':
			return '"'
		case r == '‘', r == '’':
			return '\''
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, text)
}

// Quote shows input in a message, shortened and with control characters escaped.
func Quote(text string) string {
	const shown = 40
	count := 0
	for i := range text {
		if count++; count > shown {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}
