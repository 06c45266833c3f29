package notation

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/job"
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
		layout := c.format.Pairs()
		if got := string(layout.AppendRecord(layout.AppendHeader(nil), rat(c.value), 5, 2)); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.format, got, c.want)
		}
	}
}

func TestRecordDoesNotAllocate(t *testing.T) {
	layout, buffer, value := Format{Style: JSON}.Pairs(), make([]byte, 0, 256), rat("-123456789012345678901234567890")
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
		if got := written(t, Format{}.Characters().Alone(), v); got != want+"\n" {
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
