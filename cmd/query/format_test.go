package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

const twoPairs = "5 2\n-23 3\n"

func TestJSONIsReadBack(t *testing.T) {
	for args, want := range map[string]string{
		"5 2":                "D=5 k=2 value=-2/5;",
		"batch --mod 7":      "D=5 k=2 value=1 mod=7;D=-23 k=3 value=1 mod=7;",
		"zeta 5 2":           "D=5 k=2 value=1/30;",
		"cohen 2 20":         "k=2 n=20 value=-22/5;",
		"coeffs --k 2 --N 4": "j=0 value=-2/5;",
		"char 5.2 1":         "label=5.2 k=1 order=4 coefficients=[3/5 1/5];",
	} {
		got := ""
		for line := range strings.Lines(query(t, args+" --format json", twoPairs).stdout) {
			var r struct { // a string where a number is expected, or the reverse, fails to decode
				Label, D, N, Value, Mod *string
				J, K, Order             *int
				Coefficients            *[]string
			}
			decoder := json.NewDecoder(strings.NewReader(line))
			decoder.DisallowUnknownFields()
			if err := decoder.Decode(&r); err != nil {
				t.Fatalf("query %s: %v in %s", args, err, line)
			}
			got += strings.TrimSpace(show("label", r.Label)+show("D", r.D)+show("j", r.J)+show("k", r.K)+show("n", r.N)+
				show("value", r.Value)+show("order", r.Order)+show("coefficients", r.Coefficients)+show("mod", r.Mod)) + ";"
		}
		if got != want {
			t.Errorf("query %s: got %s, want %s", args, got, want)
		}
	}
}

func show[T string | int | []string](name string, field *T) string {
	if field == nil {
		return ""
	}
	return fmt.Sprintf("%s=%v ", name, *field)
}

func TestCSVIsReadBack(t *testing.T) {
	for args, want := range map[string]string{
		"5 2 --digits 2":     "[[D k value] [5 2 -0.40]]",
		"batch":              "[[D k value] [5 2 -2/5] [-23 3 -48]]",
		"cohen 2 20":         "[[k n value] [2 20 -22/5]]",
		"coeffs --k 2 --N 4": "[[j value] [0 -2/5]]",
		"char 5.2 1":         "[[label k order value] [5.2 1 4 1/5*z + 3/5]]",
	} {
		records, err := csv.NewReader(strings.NewReader(query(t, args+" --format csv", twoPairs).stdout)).ReadAll()
		if got := fmt.Sprint(records); err != nil || got != want {
			t.Errorf("query %s: got %s, %v; want %s", args, got, err, want)
		}
	}
}

func TestGPReadsItsFormat(t *testing.T) {
	needProgram(t, "gp")
	for args, want := range map[string]string{
		"batch":              "[[5, 2, -2/5], [-23, 3, -48]]",
		"5 2 --mod 7":        "[[5, 2, Mod(1, 7)]]",
		"-23 3 --digits 1":   "[[-23, 3, -50.]]",
		"char 5.2 1":         `[["5.2", 1, Mod((3 + 'z)/5, 'z^2 + 1)]]`,
		"zeta zeta7+ 2":      `[["zeta7+", 2, -1/21]]`,
		"hminus 22..23":      "[[22, 1], [23, 3]]",
		"--positive 5 2":     "[[5, 2, 4/125*Pi^2*sqrt(5)]]",
		"char 5.2 1 --mod 7": `[["5.2", 1, Mod(Mod(2, 7) + 3*'z, 'z^2 + 1)]]`,
	} {
		script := fmt.Sprintf(`query %s --format gp > v.gp && gp -f -q <<'END'
z = 3; print(readvec("v.gp") == %s)
END`, args, want)
		if got := finish(t, program(t, "sh", "-c", script), twoPairs); got.stdout != "1\n" {
			t.Errorf("query %s: got %+v", args, got)
		}
	}
}

// L(χ, 0) = −Σ a·χ(a)/p, where χ(5) = z has order 40126. The two sides are compared modulo a prime.
func TestGPReadsALongValue(t *testing.T) {
	needProgram(t, "gp")
	script := `query char 40127.5 1 --format gp > v.gp && gp -f -q -s 200M <<'END'
v = readvec("v.gp")[1][3]; p = 40127; l = 1 + (p-1)*10^7; while(!isprime(l), l += p-1);
w = znprimroot(l)^((l-1)/(p-1));
print(subst(lift(v), 'z, w) == -sum(i = 0, p-2, lift(Mod(5, p)^i)*w^i)/p)
END`
	if got := finish(t, program(t, "sh", "-c", script), ""); got.stdout != "1\n" {
		t.Errorf("got %.300v", got)
	}
}
