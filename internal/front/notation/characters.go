package notation

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Characters names one Dirichlet character, a Galois orbit of them, or all those of a modulus.
type Characters struct {
	Modulus uint64
	Index   uint64 // the Conrey index of the one character
	Orbit   string // the letters of the orbit
	All     bool
}

// IsOne reports whether a single character is named.
func (c Characters) IsOne() bool { return !c.All && c.Orbit == "" }

// String is the label as the LMFDB writes it.
func (c Characters) String() string {
	switch {
	case c.All:
		return fmt.Sprint(c.Modulus)
	case c.Orbit != "":
		return fmt.Sprintf("%d.%s", c.Modulus, c.Orbit)
	}
	return fmt.Sprintf("%d.%d", c.Modulus, c.Index)
}

// ParseCharacters reads what ParseLabel does, an orbit such as 13.e, or a modulus alone.
func ParseCharacters(text string) (c Characters, err error) {
	modulus, orbit, hasPoint := strings.Cut(strings.ToLower(strings.TrimSpace(FoldSymbols(text))), ".")
	switch {
	case hasPoint && AllDigits(modulus) && isOrbitName(orbit):
		c.Orbit = orbit
	case !hasPoint && modulus != "" && (isDigit(modulus[0]) || modulus[0] == '('):
		c.All = true
	default:
		c.Modulus, c.Index, err = ParseLabel(text)
		return c, err
	}
	q, err := ParseInteger("modulus", modulus)
	if err == nil && q < 1 {
		err = fault.Input("a modulus is at least 1, not %d", q)
	}
	c.Modulus = uint64(q)
	return c, err
}

// ParseLabel reads a Conrey label: "13.4" or "13.e.4" as the LMFDB writes it, or "Mod(4, 13)" as GP does.
func ParseLabel(text string) (q, n uint64, err error) {
	plain := strings.TrimSpace(FoldSymbols(text))
	if inner, found := strings.CutPrefix(strings.ToLower(plain), "mod("); found && strings.HasSuffix(inner, ")") {
		return parseMod(text, inner[:len(inner)-1])
	}
	modulus, index, _ := strings.Cut(plain, ".")
	if letters, rest, found := strings.Cut(strings.ToLower(index), "."); found && isOrbitName(letters) && AllDigits(rest) {
		return parseInOrbit(modulus+"."+rest, letters)
	}
	q, modulusErr := strconv.ParseUint(modulus, 10, 64)
	n, indexErr := strconv.ParseUint(index, 10, 64)
	switch {
	case !AllDigits(modulus) || !AllDigits(index):
		return 0, 0, fault.Input("%s is not a Conrey label: write the modulus, a point and the index, such as 5.2", Quote(text))
	case modulusErr != nil || indexErr != nil:
		return 0, 0, fault.Input("the label %s is too large: the limit on the modulus is 10^18", Quote(text))
	}
	return q, n, nil
}

func isOrbitName(text string) bool {
	return text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyz") == ""
}

// OrbitOf is the Galois orbit of the character with a Conrey label.
func OrbitOf(label string) (Characters, error) {
	q, n, err := ParseLabel(label)
	if err != nil {
		return Characters{}, err
	}
	letters, err := dirichlet.OrbitLetters(context.Background(), q, n)
	return Characters{Modulus: q, Orbit: letters}, err
}

// parseInOrbit reads a Conrey label, and refuses it unless its orbit has these letters.
func parseInOrbit(label, letters string) (q, n uint64, err error) {
	orbit, err := OrbitOf(label)
	if err != nil {
		return 0, 0, err
	}
	if orbit.Orbit != letters {
		return 0, 0, fault.Input("the character %s is in the orbit %v, not %d.%s: correct the letters or the index", label, orbit, orbit.Modulus, letters)
	}
	return ParseLabel(label)
}

// parseMod reads the "n, q" of Mod(n, q). As in GP, n is any integer of its class.
func parseMod(text, inner string) (q, n uint64, err error) {
	left, right, _ := strings.Cut(inner, ",")
	index, indexErr := ParseInt(left)
	modulus, modulusErr := ParseInteger("modulus", right)
	if indexErr != nil || modulusErr != nil || modulus < 1 {
		return 0, 0, fault.Input("%s is not a Conrey label: write Mod(index, modulus), such as Mod(2, 5), with a modulus from 1 to 10^18", Quote(text))
	}
	if modulus == 1 { // the label is 1.1
		return 1, 1, nil
	}
	return uint64(modulus), index.Mod(index, big.NewInt(modulus)).Uint64(), nil
}

// ParseLabels reads a list of Conrey labels, such as "7.2,5.4" or "[Mod(2, 7), Mod(4, 5)]".
func ParseLabels(text string) ([]Characters, error) {
	depth := 0
	items := strings.FieldsFunc(strings.Trim(text, "[] "), func(r rune) bool {
		depth += strings.Count(string(r), "(") - strings.Count(string(r), ")")
		return depth == 0 && (r == ',' || r == ' ')
	})
	if len(items) == 0 {
		return nil, fault.Input("the list of characters is empty: give Conrey labels, such as 7.2,5.4")
	}
	labels := make([]Characters, len(items))
	for i, item := range items {
		var err error
		if labels[i].Modulus, labels[i].Index, err = ParseLabel(item); err != nil {
			return nil, err
		}
	}
	return labels, nil
}
