package fault

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// The library knows no flags. Its messages name a choice as the Go API does, such as Options.Force
// or Range.Shards, and each front end puts them in its own terms.
var choice = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b(?:Options|Range)\.([A-Z][A-Za-z]*)`) })

// Respell replaces each choice in a message by what spell gives for the words of its name, in lower
// case: "double", "check" for Options.DoubleCheck.
func Respell(message string, spell func(words []string) string) string {
	return choice().ReplaceAllStringFunc(message, func(match string) string {
		_, name, _ := strings.Cut(match, ".")
		var words []string
		for i, letter := range name {
			if i == 0 || unicode.IsUpper(letter) && unicode.IsLower(rune(name[i-1])) { // GRH is one word
				words = append(words, "")
			}
			words[len(words)-1] += string(unicode.ToLower(letter))
		}
		return spell(words)
	})
}
