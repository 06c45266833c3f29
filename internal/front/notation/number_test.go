package notation

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
)

var goodNumbers = map[string]string{
	"5": "5", "-23": "-23", "+8": "8", "010": "10", "−23": "-23", "–23": "-23", "５": "5", " 5 ": "5",
	"10^12+1": "1000000000001", "1e12+1": "1000000000001", "-10^10-3": "-10000000003",
	"1e18-1": "999999999999999999", "1e30+1": "1000000000000000000000000000001",
	"2^3^2": "512", "(-2)^3": "-8", "-2^2": "-4", "2**10": "1024", "-(10^6 + 3)": "-1000003",
	"10-3-2": "5", "2+3*4": "14", "-4*-3": "12", "5.0": "5", "5.": "5", "2.5e6": "2500000", "120e-1": "12",
	"1_000_001": "1000001", "0e999999999999": "0", "0^0": "1", "0^5": "0", "(-1)^(10^100+1)": "-1",
}

var badNumbers = map[string]string{
	"": "not a number", "five": "not a number", "0x10": "not a number", "1e": "not a number", "5 2": "not a number",
	"10²": "not a number", "(5": "not a number", "5)": "not a number", "1_": "not a number", "--5": "not a number",
	"1/2": "not a number", "NaN": "not a number", "\xff": "not a number",
	"5.5": "not an integer", "1e-1": "not an integer", "2^-1": "not an integer", "1e-99999999999": "not an integer",
	"9^9^9": "too large", "1e999999999999": "too large", "10^4000*10^4000": "too large", "2^(10^100)": "too large",
	strings.Repeat("(", 40) + "1" + strings.Repeat(")", 40): "nested",
	strings.Repeat("1^", 40) + "1":                          "nested",
	strings.Repeat("1", MaxNumberLength+1):                  "too long",
}

func wantRefusal(t *testing.T, input string, err error, cause string) {
	t.Helper()
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s: got the error %v, want bad input with %q", Quote(input), err, cause)
	}
}

func TestParseInt(t *testing.T) {
	for text, want := range goodNumbers {
		if n, err := ParseInt(text); err != nil || n.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, n, err, want)
		}
	}
	for text, cause := range badNumbers {
		_, err := ParseInt(text)
		wantRefusal(t, text, err, cause)
	}
}

// randomExpression builds an expression and its value together.
func randomExpression(r *rand.Rand, depth int) (string, *big.Int) {
	if depth == 0 {
		n := big.NewInt(r.Int64N(2000) - 1000)
		return n.String(), n
	}
	left, x := randomExpression(r, depth-1)
	right, y := randomExpression(r, r.IntN(depth))
	switch r.IntN(4) {
	case 0:
		return left + "+" + right, x.Add(x, y)
	case 1:
		return left + " - (" + right + ")", x.Sub(x, y)
	case 2:
		return "(" + left + ")*(" + right + ")", x.Mul(x, y)
	}
	return "-(" + left + ")^2", x.Neg(x.Mul(x, x))
}

func TestParseIntOnRandomExpressions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		text, want := randomExpression(r, r.IntN(6))
		if n, err := ParseInt(text); err != nil || n.Cmp(want) != 0 {
			t.Fatalf("%s: got %v, %v; want %v", text, n, err, want)
		}
	}
}

func TestParseDiscriminantRefusesWhatMayBeRounded(t *testing.T) {
	for text, want := range map[string]int64{
		"1e12": 1e12, "1e12+1": 1e12 + 1, "-23.0": -23, "1.000000000001E+12": 1e12 + 1,
		"-2.300000000000000000e+01": -23, "-10^18": -1e18,
	} {
		if d, err := ParseDiscriminant("D", text); err != nil || d != want {
			t.Errorf("%q: got %d, %v", text, d, err)
		}
	}
	for text, cause := range map[string]string{
		"1.23457E+11": "rounded", "1E+12": "rounded", "1e+12": "rounded", "-1.23457e11": "rounded",
		"10000000000000004.0": "rounded", "1.000000000000000400e+16": "rounded",
		"5.000": "ambiguous", "1.001": "ambiguous", "10^18+1": "10^18", "-2^64": "10^18",
	} {
		_, err := ParseDiscriminant("D", text)
		wantRefusal(t, text, err, cause)
	}
}

func TestOtherArguments(t *testing.T) {
	for text, cause := range map[string]string{"-1": "give k = 2", "0": "k is 1−s", "10^6+1": "10^6", "-10^30": "10^6"} {
		_, err := Weights{}.Parse(text)
		wantRefusal(t, text, err, cause)
	}
	if q, n, err := ParseLabel("13.10"); q != 13 || n != 10 || err != nil {
		t.Errorf("13.10: got %d, %d, %v", q, n, err)
	}
	for _, text := range []string{"5", "5.", "5.b", "-5.2", "5.2.1", "99999999999999999999.1"} {
		_, _, err := ParseLabel(text)
		wantRefusal(t, text, err, "label")
	}
	if i, n, err := ParseShard("3/4"); i != 3 || n != 4 || err != nil {
		t.Errorf("3/4: got %d, %d, %v", i, n, err)
	}
	for _, text := range []string{"4/4", "-1/4", "0/0", "1", "a/b"} {
		_, _, err := ParseShard(text)
		wantRefusal(t, text, err, "shard")
	}
	if got := strings.Join(LevelNames(), " "); got != "4 8 12 16 T 1 2 3 5 6 7" {
		t.Errorf("the levels are %s", got)
	}
	_, err := ParseLevel("0") // T's number must not leak
	wantRefusal(t, "0", err, "no level")
}

func FuzzParseInt(f *testing.F) {
	for _, seeds := range []map[string]string{goodNumbers, badNumbers} {
		for text := range seeds {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := ParseInt(text)
		if err != nil {
			wantRefusal(t, text, err, "")
			return
		}
		if n.BitLen() > MaxNumberBits {
			t.Fatalf("%q has %d bits", text, n.BitLen())
		}
		if plain, ok := new(big.Int).SetString(text, 10); ok && plain.Cmp(n) != 0 {
			t.Fatalf("%q: got %v", text, n)
		}
		if negated, err := ParseInt("-(" + text + ")"); err == nil && negated.Neg(negated).Cmp(n) != 0 {
			t.Fatalf("%q is %v, but not within parentheses", text, n)
		}
	})
}
