package batch

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
)

// integerList splits "[6, -1, 1]", and gives nil for any other text.
func integerList(cell string) []string {
	if items := recordCells(cell); every(items, notation.IsInteger) {
		return items
	}
	return nil
}

// spellOut turns the lists of integers by which the LMFDB names a subject into our notation, and
// leaves any other cell as it is. A polynomial is its coefficients from the constant term up. A Galois
// orbit is its modulus, its least and greatest Conrey index, and its size.
func spellOut(r role, cell string) (string, error) {
	items := integerList(cell)
	switch {
	case r == conreyLabels && len(items) == 4:
		orbit, err := notation.OrbitOf(items[0] + "." + items[1])
		return orbit.String(), err
	case r != polynomial || len(items) < 2:
		return cell, nil
	case len(items) == 2 && items[1] == "1":
		return "1", nil // the field Q
	case len(items) == 3:
		return fmt.Sprintf("(%s)*x^2+(%s)*x+(%s)", items[2], items[1], items[0]), nil
	default:
		return "", notation.HigherDegree(notation.Quote(cell), strconv.Itoa(len(items)-1))
	}
}

// checkSubject refuses a row whose other cells describe another subject. A discriminant alone does
// not name a field: the cubic field 3.1.23.1 has the discriminant −23 too.
func (s *schema) checkSubject(h *header, cells []string, subject notation.Argument) error {
	own := h.places[s.subject]
	for place, r := range h.roles[:min(len(h.roles), len(cells))] {
		if r >= unknown || place == own {
			continue
		}
		cell, err := spellOut(r, cells[place])
		if err != nil {
			return err
		}
		n := fieldDegree(r, cell)
		switch {
		case n > 2:
			return notation.HigherDegree("the field of this row", strconv.Itoa(n))
		case r == modulus && notation.AllDigits(cell) && cell != strconv.FormatUint(subject.Characters.Modulus, 10):
			return fault.Input("%s is no character of the modulus %s beside it: write a label in full, such as 13.4", notation.Quote(cells[own]), cell)
		case r == conreyLabels && cell != "", namesSubject(r) && notation.IsField(cell) && len(cell) >= len("x^2+1"):
			other, err := s.columns[s.subject].Parse(cell)
			if err != nil {
				return err
			}
			if !sameSubject(subject, other) {
				return fault.Input("%s and %s are not the same field or character", notation.Quote(cells[own]), notation.Quote(cells[place]))
			}
		}
	}
	return nil
}

// fieldDegree is the degree that a cell shows a field to have, or 0.
func fieldDegree(r role, cell string) int {
	number := func(text string) int { n, _ := strconv.Atoi(text); return n }
	switch r {
	case degree:
		return number(cell)
	case galoisGroup: // 3T2 is the second transitive group of degree 3
		if n, _, found := strings.Cut(cell, "T"); found {
			return number(n)
		}
	case signature:
		if places := integerList(cell); len(places) == 2 {
			return number(places[0]) + 2*number(places[1])
		}
	}
	return 0
}

// sameSubject reports whether two arguments name one quadratic field, or the same characters.
func sameSubject(a, b notation.Argument) bool {
	if a.IsInteger() && b.IsInteger() && a.N != 0 && b.N != 0 {
		return arith.FieldDiscriminant(a.N) == arith.FieldDiscriminant(b.N)
	}
	return a.String() == b.String()
}
