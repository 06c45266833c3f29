package dirichlet

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

func conrey(t *testing.T, q, n uint64) *Character {
	t.Helper()
	chi, err := Conrey(q, n)
	if err != nil {
		t.Fatal(err)
	}
	return chi
}

// plainAngle is Conrey's definition by full discrete logarithms: χ_n(m) is
// exp(2πi·angle/period), for units n and m modulo q.
func plainAngle(q, n, m uint64) (angle, period uint64) {
	period = 2
	for _, f := range arith.Factor(q) {
		period *= f.Value() - f.Value()/f.P
	}
	for _, f := range arith.Factor(q) {
		modulus := f.Value()
		a, b, g, size := n%modulus, m%modulus, uint64(5), modulus/4
		switch {
		case modulus == 2:
			continue
		case f.P == 2:
			if a%4 == 3 && b%4 == 3 {
				angle += period / 2
			}
			if a%4 == 3 {
				a = modulus - a
			}
			if b%4 == 3 {
				b = modulus - b
			}
		default:
			size = modulus - modulus/f.P
			for g = 2; g%f.P == 0 || multiplicativeOrder(g, arith.PrimePower{P: f.P, E: 2}) != f.P*(f.P-1); {
				g++
			}
		}
		angle += subgroupLog(a, g, modulus) * subgroupLog(b, g, modulus) % size * (period / size)
	}
	return angle % period, period
}

func eachSmallCharacter(t *testing.T, limit uint64, visit func(q, n uint64, chi *Character)) {
	for q := uint64(1); q <= limit; q++ {
		for n := uint64(1); n <= max(1, q-1); n++ {
			if arith.GCD(q, n) == 1 {
				visit(q, n, conrey(t, q, n))
			}
		}
	}
}

func TestAgainstDefinition(t *testing.T) {
	eachSmallCharacter(t, 100, func(q, n uint64, chi *Character) {
		primitive, order, common := chi.Primitive(), uint64(chi.Order()), uint64(chi.Order())
		relabelled := conrey(t, primitive.modulus, primitive.index)
		trivialOn := map[uint64]bool{} // is χ trivial on the units ≡ 1 mod d?
		for d := uint64(1); d <= q; d++ {
			trivialOn[d] = q%d == 0
		}
		for m := uint64(1); m <= q; m++ {
			class := chi.Class(m)
			if arith.GCD(m, q) != 1 {
				if class != NoClass {
					t.Fatalf("%s is not 0 at %d", chi.Label(), m)
				}
				continue
			}
			angle, period := plainAngle(q, n, m)
			if uint64(class)*period != angle*order || primitive.Class(m) != class || relabelled.Class(m) != class {
				t.Fatalf("%s at %d: class %d of %d, want %d/%d", chi.Label(), m, class, order, angle, period)
			}
			common = arith.GCD(common, uint64(class))
			for d := uint64(1); d < m && class != 0; d++ {
				trivialOn[d] = trivialOn[d] && (m-1)%d != 0
			}
		}
		conductor := uint64(1)
		for !trivialOn[conductor] {
			conductor++
		}
		if common != 1 || chi.Conductor() != conductor || chi.Odd() != (chi.Class(2*q-1) != 0) {
			t.Fatalf("%s: order %d, conductor %d, odd %v", chi.Label(), order, chi.Conductor(), chi.Odd())
		}
	})
}

// 5 is the least primitive root modulo 40487, but 5^40486 ≡ 1 modulo its square.
func TestGeneratorOf40487(t *testing.T) {
	if got := conrey(t, 40487, 10).Class(10); got != 1 {
		t.Errorf("40487.10 at 10 has class %d, want 1", got)
	}
	if got := conrey(t, 40487, 5).Class(10); got != 12409 {
		t.Errorf("40487.5 at 10 has class %d, want log_10(5) = 12409", got)
	}
	const square = 40487 * 40487
	if got := conrey(t, square, arith.PowMod(10, 40487, square)).Primitive().Label(); got != "40487.10" {
		t.Errorf("the lift of 40487.10 comes from %s", got)
	}
}

func TestKronecker(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range int64(1200) {
		d := arith.Discriminant(i - 500)
		if i > 1000 {
			d = arith.Discriminant(random.Int64N(2e18) - 1e18)
		}
		if !d.IsFundamental() {
			continue
		}
		chi := Kronecker(d)
		relabelled := conrey(t, chi.modulus, chi.index)
		if got, isReal := relabelled.Discriminant(); !isReal || got != d || chi.Order() != relabelled.Order() {
			t.Fatalf("D = %d has the label %s, of discriminant %d", d, chi.Label(), got)
		}
		for range 30 {
			n := random.Uint64() >> random.IntN(64)
			if want := [3]int{1, NoClass, 0}[d.Chi(n)+1]; chi.Class(n) != want || relabelled.Class(n) != want {
				t.Fatalf("D = %d at %d: class %d, want %d", d, n, chi.Class(n), want)
			}
		}
	}
}

func TestLargeModulus(t *testing.T) {
	const p = 999999999999999877 // prime, 1 mod 12
	random := rand.New(rand.NewPCG(5, 6))
	n := arith.PowMod(arith.PrimitiveRoot(p), (p-1)/12, p)
	chi := conrey(t, p, n)
	for range 100 { // χ_n(m) = z^c exactly when m^((p−1)/u) = n^c
		m := 1 + random.Uint64N(p-1)
		if chi.Order() != 12 || arith.PowMod(m, (p-1)/12, p) != arith.PowMod(n, uint64(chi.Class(m)), p) {
			t.Fatalf("order %d, class %d at %d", chi.Order(), chi.Class(m), m)
		}
	}
	if got := conrey(t, 1<<59, 1<<58+1).Primitive().Label(); got != "8.5" {
		t.Errorf("got %s, want 8.5", got)
	}
}

func TestUnitsAndClasses(t *testing.T) {
	check := func(q, n uint64, chi *Character) {
		table, err := chi.Classes(t.Context(), q-n/2)
		if err != nil {
			t.Fatal(err)
		}
		for m := range 2 * q {
			if table.Class(m) != chi.Class(m) {
				t.Fatalf("%s: the table is wrong at %d", chi.Label(), m)
			}
		}
		if chi.Conductor() != q || q == 1 {
			return
		}
		units := chi.Units()
		all, seen := make([]Unit, units.Count()), map[uint64]bool{}
		units.Fill(all[:len(all)/3], 0)
		units.Fill(all[len(all)/3:], uint64(len(all)/3))
		for _, unit := range all {
			if seen[unit.R] || 2*unit.R >= q || unit.Class != chi.Class(unit.R) || 2*units.Count() != chi.Totient() {
				t.Fatalf("%s: bad unit %v", chi.Label(), unit)
			}
			seen[unit.R] = true
		}
	}
	eachSmallCharacter(t, 130, check)
	check(240240, 17, conrey(t, 240240, 17))
	check(100003, 2, conrey(t, 100003, 2))
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		q, n uint64
		want string
	}{
		{0, 1, "modulus"}, {MaxModulus + 1, 1, "modulus"}, {1, 2, "from 1 to 1"}, {5, 0, "from 1 to 4"},
		{5, 7, "from 1 to 4"}, {12, 9, "coprime"}, {999999999999999877, 2, "order"},
	} {
		if _, err := Conrey(c.q, c.n); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%d.%d: got %v, want a refusal with %q", c.q, c.n, err, c.want)
		}
	}
}
