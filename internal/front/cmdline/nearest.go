package cmdline

import "strings"

// Nearest is the name that a mistyped word most likely means, or "" if none is near. A word may
// abbreviate a name or spell it out, differ in letter case, or have a slip in every third letter.
func Nearest(word string, names []string) (nearest string) {
	word = strings.ToLower(word)
	least := len(word)/3 + 1
	if len(word) > 40 {
		return ""
	}
	for _, name := range names {
		lower := strings.ToLower(name)
		slips := distance(word, lower)
		if len(word) >= 2 && strings.HasPrefix(lower, word) || len(lower) >= 3 && strings.HasPrefix(word, lower) {
			slips = min(slips, len(word)/3, 1)
		}
		if slips < least {
			nearest, least = name, slips
		}
	}
	return nearest
}

// distance counts the letters to add, drop, change or swap with a neighbour, to make b from a.
func distance(a, b string) int {
	d := make([][]int, len(a)+1) // d[i][j] is the distance of a[:i] and b[:j]
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
