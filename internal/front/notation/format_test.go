package notation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/decimal"
)

var (
	pairKeys      = []Key{{Name: "D", Quoted: true}, {Name: "k"}}
	characterKeys = []Key{{Name: "label", Label: true}, {Name: "k"}, {Name: "order"}}
)

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func TestLayouts(t *testing.T) {
	seven := big.NewInt(7)
	for _, c := range []struct {
		format      Format
		value, want string
	}{
		{Format{}, "-2/5", "5\t2\t-2/5\n"},
		{Format{Style: CSV}, "58", "D,k,value\n5,2,58\n"},
		{Format{Style: JSON}, "-2/5", `{"D":"5","k":2,"value":"-2/5"}` + "\n"},
		{Format{Style: JSON, Modulus: seven}, "1", `{"D":"5","k":2,"value":"1","mod":"7"}` + "\n"},
		{Format{Style: GP, Digits: 3}, "-2/5", "[5, 2, -0.400]\n"},
		{Format{Style: GP, Modulus: seven}, "1", "[5, 2, Mod(1, 7)]\n"},
	} {
		layout := c.format.Layout(pairKeys...)
		if got := string(layout.AppendRecord(layout.AppendHeader(nil), rat(c.value), 5, 2)); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.format, got, c.want)
		}
	}
}

func TestRecordDoesNotAllocate(t *testing.T) {
	layout, buffer, value := Format{Style: JSON}.Layout(pairKeys...), make([]byte, 0, 256), rat("-123456789012345678901234567890")
	if n := testing.AllocsPerRun(10, func() { layout.AppendRecord(buffer, value, 5, 2) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		value  string
		digits int
		want   string
	}{
		{"0", 3, "0"}, {"58", 2, "58"}, {"58", 4, "58.00"}, {"58", 1, "6e1"}, {"-2/3", 3, "-0.667"},
		{"25", 1, "2e1"}, {"35", 1, "4e1"}, {"2500000000000000000001", 1, "3e21"}, {"9995", 3, "1.00e4"},
		{"999/1000", 2, "1.0"}, {"1/8", 2, "0.12"}, {"1/10000", 2, "0.00010"}, {"1/30000", 2, "3.3e-5"},
	} {
		v := rat(c.value)
		if got := string(appendRounded(nil, v.Num(), v.Denom(), c.digits)); got != c.want {
			t.Errorf("%s to %d digits: got %s, want %s", c.value, c.digits, got, c.want)
		}
	}
}

// strconv rounds a float's exact value, a tie to even; short mantissas make ties common.
func TestRoundingAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 20000 {
		x, digits := math.Ldexp(r.NormFloat64(), r.IntN(600)-300), 1+r.IntN(30)
		if i%2 == 0 {
			x, digits = math.Ldexp(float64(1+r.IntN(2000)), -r.IntN(5)), 1+r.IntN(5)
		}
		v := new(big.Rat).SetFloat64(x)
		got, want := string(appendRounded(nil, v.Num(), v.Denom(), digits)), strconv.FormatFloat(x, 'e', digits-1, 64)
		if rat(got).Cmp(rat(want)) != 0 {
			t.Fatalf("%v to %d digits: got %s, want %s", x, digits, got, want)
		}
	}
}

func TestPolynomials(t *testing.T) {
	for want, coefficients := range map[string][]string{
		"0": {"0", "0"}, "-1": {"-1"}, "z": {"0", "1"}, "1/5*z + 3/5": {"3/5", "1/5"},
		"-z^3 - 4/5*z + 1": {"1", "-4/5", "0", "-1"},
	} {
		var v CharacterValue
		for _, c := range coefficients {
			v.Coefficients = append(v.Coefficients, rat(c))
		}
		if got := written(t, Format{}.Layout(characterKeys...).Alone(), v); got != want+"\n" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func written(t *testing.T, layout *Layout, v CharacterValue) string {
	t.Helper()
	var text strings.Builder
	if err := layout.WriteCharacter(job.New(t.Context()), &text, v); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestLongDivisionAgreesWithScaling(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	for range 5000 {
		num := new(big.Int).SetUint64(r.Uint64()>>r.IntN(64) | 1)
		num.Lsh(num, uint(r.IntN(2)*r.IntN(400)))
		den, n := new(big.Int).SetUint64(max(r.Uint64()>>r.IntN(64), 1)), 1+r.IntN(150)
		fast, exponent, inexact := dividedDigits(num, den, n)
		plain, plainExponent, plainInexact := scaledDigits(num, den, n)
		rest := func(digits []byte, inexact bool) bool {
			return inexact || strings.Trim(string(digits[n+1:]), "0") != ""
		}
		if string(fast[:n+1]) != string(plain[:n+1]) || exponent != plainExponent || rest(fast, inexact) != rest(plain, plainInexact) {
			t.Fatalf("%d/%d: got %s e%d, want %s e%d", num, den, fast, exponent, plain, plainExponent)
		}
	}
}

func TestALongValueIsFlatForGP(t *testing.T) {
	v := CharacterValue{Label: "9.9", K: "1", Order: 7, Coefficients: slices.Repeat([]*big.Rat{rat("-1/2")}, maxSumTerms+1)}
	want := `["9.9", 1, Mod(Polrev([` + strings.Repeat("-1/2, ", maxSumTerms) + "-1/2], 'z), polcyclo(7, 'z))]\n"
	if got := written(t, Format{Style: GP}.Layout(characterKeys...), v); got != want {
		t.Errorf("got %s", Quote(got))
	}
}

// pieces records the longest write.
type pieces struct{ total, longest int }

func (p *pieces) Write(text []byte) (int, error) {
	p.total, p.longest = p.total+len(text), max(p.longest, len(text))
	return len(text), nil
}

func TestPrintingIsAStageThatStreams(t *testing.T) {
	v := CharacterValue{Coefficients: slices.Repeat([]*big.Rat{rat("1/7")}, 1000)}
	for _, style := range []Style{Text, JSON, CSV, GP} {
		var out pieces
		var explained, done float64
		j := job.New(t.Context()).WithProgress(func(fraction float64) { done = fraction }).WithExplain(func(string) { explained++ })
		err := Format{Style: style, Digits: 1e4}.Layout(characterKeys...).WriteCharacter(j, &out, v)
		if err != nil || out.total < 1e7 || out.longest > 2*pieceBytes || done < 0.999 || explained != 1 {
			t.Errorf("style %d: %+v, %v; progress %g", style, out, err, done)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	var out pieces
	err := Format{Digits: 1e4}.Layout(characterKeys...).WriteCharacter(job.New(ctx).WithProgress(func(float64) { cancel() }), &out, v)
	if !errors.Is(err, context.Canceled) || out.total > 0 {
		t.Errorf("once cancelled: %+v, %v", out, err)
	}
}

func TestALongFraction(t *testing.T) {
	value := new(big.Rat).SetFrac(new(big.Int).Neg(decimal.PowerOfTen(400_000)), big.NewInt(7))
	var text strings.Builder
	reports := 0
	err := Format{}.Layout(pairKeys...).WriteRecord(job.New(t.Context()).WithProgress(func(float64) { reports++ }), &text, value, "1", "2")
	if err != nil || text.String() != "1\t2\t-1"+strings.Repeat("0", 400_000)+"/7\n" || reports < 2 {
		t.Errorf("got %s, %v, with %d reports of progress", Quote(text.String()), err, reports)
	}
}

func BenchmarkRounded(b *testing.B) {
	for _, den := range []string{"999983", "1000000000000000000000007"} {
		for _, digits := range []int{10, 1e3, 1e4, 1e6} {
			b.Run(fmt.Sprintf("%d-digit denominator/%d", len(den), digits), func(b *testing.B) {
				value, text := rat("123456789/"+den), make([]byte, 0, digits+64)
				for b.Loop() {
					appendRounded(text, value.Num(), value.Denom(), digits)
				}
			})
		}
	}
}
