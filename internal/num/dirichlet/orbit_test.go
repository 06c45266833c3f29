package dirichlet

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/vectors"
)

func TestOrbitVectors(t *testing.T) {
	for _, row := range vectors.Rows(t, "orbits.tsv") {
		modulus, letters, _ := strings.Cut(row[0], ".")
		q, _ := strconv.ParseUint(modulus, 10, 64)
		got, err := Orbit(t.Context(), q, letters)
		if want := "[" + strings.ReplaceAll(row[1], ",", " ") + "]"; err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v; want %s", row[0], got, err, want)
		}
	}
}

// plainOrbits sorts all the characters by their order and whole vectors of traces.
func plainOrbits(t *testing.T, q uint64) (orbits [][]uint64) {
	indices, err := Indices(q)
	if err != nil {
		t.Fatal(err)
	}
	keys := map[uint64][]int{}
	for _, n := range indices {
		chi := conrey(t, q, n)
		keys[n] = []int{chi.order}
		for _, m := range indices {
			trace, class := 0.0, chi.Class(m)
			chi.Conjugates(func(j int, _ uint64) { trace += math.Cos(2 * math.Pi * float64(j*class) / float64(chi.order)) })
			keys[n] = append(keys[n], int(math.Round(trace)))
		}
	}
	slices.SortStableFunc(indices, func(a, b uint64) int { return slices.Compare(keys[a], keys[b]) })
	for i, n := range indices {
		if i == 0 || !slices.Equal(keys[n], keys[indices[i-1]]) {
			orbits = append(orbits, nil)
		}
		orbits[len(orbits)-1] = append(orbits[len(orbits)-1], n)
	}
	return orbits
}

func TestOrbitsMatchTheDefinition(t *testing.T) {
	for _, q := range []uint64{1, 2, 4, 6, 8, 27, 32, 50, 63, 65, 85, 128, 133, 240, 252, 544} {
		orbits := plainOrbits(t, q)
		for rank, want := range orbits {
			if got, err := Orbit(t.Context(), q, formatLetters(uint64(rank))); err != nil || !slices.Equal(got, want) {
				t.Errorf("orbit %d modulo %d: got %v, %v; want %v", rank, q, got, err, want)
			}
		}
		_, err := Orbit(t.Context(), q, formatLetters(uint64(len(orbits))))
		if last := fmt.Sprintf("is %d.%s", q, formatLetters(uint64(len(orbits)-1))); !errors.Is(err, fault.ErrInput) || !strings.HasSuffix(err.Error(), last) {
			t.Errorf("beyond the last orbit modulo %d: %v", q, err)
		}
	}
}

func TestOrbitLimits(t *testing.T) {
	const prime = 999999999999999989
	if got, err := Orbit(t.Context(), prime, "b"); err != nil || !slices.Equal(got, []uint64{prime - 1}) {
		t.Errorf("the Legendre symbol: got %v, %v", got, err)
	}
	for _, c := range []struct {
		q       uint64
		letters string
	}{{0, "a"}, {13, ""}, {13, "ab"}, {13, "B"}, {13, "zzzzzzzzzzzzzzzzzzzz"}, {1000003, "h"}, {614889782588491410, "zzzzzz"}} {
		if _, err := Orbit(t.Context(), c.q, c.letters); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%d.%s: got %v", c.q, c.letters, err)
		}
	}
	if _, err := Indices(prime); !errors.Is(err, fault.ErrInput) {
		t.Errorf("a list of 10^18 characters: got %v", err)
	}
}

func TestGroups(t *testing.T) {
	for q := uint64(1); q < 100; q++ {
		want, _ := Indices(q)
		if got, ok := Generate(q, Generators(q), len(want)); !ok || !slices.Equal(got, want) {
			t.Errorf("the generators modulo %d give %v", q, got)
		}
		if _, ok := Generate(q, Generators(q), len(want)-1); ok && q > 2 {
			t.Errorf("the group modulo %d passed its limit", q)
		}
		for _, n := range want {
			chi, multiple := conrey(t, q, n), q*360
			induced := conrey(t, multiple, chi.IndexModulo(multiple))
			for m := uint64(1); m < 200; m++ {
				if arith.GCD(m, multiple) == 1 && (induced.order != chi.order || induced.Class(m) != chi.Class(m)) {
					t.Fatalf("%s does not induce %s", chi.Label(), induced.Label())
				}
			}
		}
	}
}
