package notation

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/num/arith"
)

func TestFieldsStandForTheirDiscriminant(t *testing.T) {
	for text, want := range map[string]int64{
		"2.2.5.1": 5, "2.0.23.1": -23, "2.0.4.1": -4, " 2.2.1000000000001.1": 1e12 + 1, "1.1.1.1": 1,
		"x^2+x-1": 5, "x^2 - 5": 5, "x^2+1": -4, "x**2 + 6": -24, "x^2-45": 5, "2x^2 + 3x - 1": 17, "X^2-2": 8,
		"x² − x + 8": -31, "x^{2} - x - 3": 13, "(x+1)^2+1": -4, "5-x*x": 5, "x^2-(1e12+1)": 1e12 + 1,
		"10^30*x^2+10^30": -4, "x^2+2^200": -4,
	} {
		if d, err := ParseDiscriminant("D", text); err != nil || d != want {
			t.Errorf("%q: got %d, %v; want %d", text, d, err, want)
		}
	}
	for text, cause := range map[string]string{
		"3.3.49.1": "Conrey labels", "12.0.117649.1": "degree 12", "x^3-x^2-2*x+1": "degree 3", "(x^2+1)*(x^2+2)": "degree 4",
		"x^4-x^2+1": "degree 4", "x^3-x+x^2+1": "degree 3", "x^(10^9)": "too large", "2^x": "exponent", "x^-2": "negative",
		"2.2.20.1": "no field", "2.0.5.1": "no field", "2.2.5.2": "no field", "2.1.5.1": "no field", "2.2.1.1": "no field",
		"2.2.0.1": "no field", "x^2-4": "rational root", "x^2": "rational root", "x+1": "quadratic", "x^2+x/2": "polynomial",
		"y^2+1": "not a number", "0x10": "not a number", "1.000.000.001": "not a number", "zeta5": "cyclotomic",
		"x^2-10^40-1": "too large", "x^2-10^18+1+2^2": "10^18",
	} {
		_, err := ParseDiscriminant("D", text)
		wantRefusal(t, text, err, cause)
	}
}

func TestRandomPolynomials(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		a, b, c := 1+r.Int64N(50), r.Int64N(2001)-1000, r.Int64N(2001)-1000
		text, n := fmt.Sprintf("%d*x^2%+dx%+d", a, b, c), b*b-4*a*c
		d, err := ParseDiscriminant("D", text)
		if n == 0 || arith.FieldDiscriminant(n) == 1 {
			wantRefusal(t, text, err, "rational root")
		} else if err != nil || d != int64(arith.FieldDiscriminant(n)) {
			t.Fatalf("%s: got %d, %v", text, d, err)
		}
	}
}

func TestCyclotomicFields(t *testing.T) {
	for text, want := range map[string]string{"zeta32": "zeta32", "Zeta_32+": "zeta32+", "Q(ζ7)⁺": "zeta7+"} {
		if field, found, err := ParseCyclotomic(text); !found || err != nil || field.String() != want {
			t.Errorf("%q: got %v, %v, %v", text, field, found, err)
		}
	}
	for _, text := range []string{"zeta", "zeta0", "zeta-5", "zeta5++", "zeta+5", "zeta99999999999999999999"} {
		_, _, err := ParseCyclotomic(text)
		wantRefusal(t, text, err, "zeta32+")
	}
}

func TestCharacters(t *testing.T) {
	for text, want := range map[string]string{
		"13.10": "13.10", "13.e": "13.e", "13.BA": "13.ba", "13": "13", "2^7": "128",
		"Mod(2, 5)": "5.2", "Mod(-1,5)": "5.4", "mod(0, 1)": "1.1", "Mod(3, 10^9+7)": "1000000007.3",
	} {
		if c, err := ParseCharacters(text); err != nil || c.String() != want {
			t.Errorf("%q: got %v, %v", text, c, err)
		}
	}
	for text, cause := range map[string]string{
		"0": "at least 1", "0.a": "at least 1", "13.": "Conrey", "13.e4": "Conrey", "-4": "Conrey", "Mod(2)": "Mod(2, 5)",
		"Mod(2, 0)": "Mod(2, 5)", "10^19": "10^18", "2.2.5.1": "Conrey", "": "Conrey",
	} {
		_, err := ParseCharacters(text)
		wantRefusal(t, text, err, cause)
	}
	for _, text := range []string{"7.2,5.4", "7.2, 5.4", "[Mod(2, 7), Mod(4, 5)]"} {
		if labels, err := ParseLabels(text); err != nil || fmt.Sprint(labels) != "[7.2 5.4]" {
			t.Errorf("%q: got %v, %v", text, labels, err)
		}
	}
}

func TestSpansAndWeights(t *testing.T) {
	discriminant := func(text string) (Argument, error) {
		d, err := ParseDiscriminant("D", text)
		return IntegerArgument(d), err
	}
	weight := func(text string) (Argument, error) {
		k, err := Weights{}.Parse(text)
		return IntegerArgument(int64(k)), err
	}
	for text, want := range map[string]Argument{
		"5": IntegerArgument(5), "5..5": RangeArgument(5, 5), "-10^6..-3": RangeArgument(-1e6, -3), "2.2.5.1..2.2.13.1": RangeArgument(5, 13),
	} {
		if span, err := ParseRange("D", text, discriminant); err != nil || span != want {
			t.Errorf("%q: got %v, %v", text, span, err)
		}
	}
	for text, cause := range map[string]string{
		"2..": "two ends", "..4": "two ends", "2...4": "two ends", "2..4..6": "two ends", "8..4": "k 4..8", "2-4": "2..4",
	} {
		_, err := ParseRange("k", text, weight)
		wantRefusal(t, text, err, cause)
	}
	wide := Weights{Zero: true, Huge: true}
	for text, want := range map[string]int{"0": 0, "10^18": 1e18} {
		if k, err := wide.Parse(text); err != nil || k != want {
			t.Errorf("%q: got %d, %v", text, k, err)
		}
	}
	for text, cause := range map[string]string{"-1": "at least 0", "10^18+1": "10^18", "2^64+2": "10^18"} {
		_, err := wide.Parse(text)
		wantRefusal(t, text, err, cause)
	}
	if i, n, err := ParseShard("4-1/2^4"); i != 3 || n != 16 || err != nil {
		t.Errorf("got the shard %d/%d, %v", i, n, err)
	}
}
