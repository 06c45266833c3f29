package main

import (
	"os"
	"regexp"
	"testing"
)

// Each GP or Python block of the recipes ends in a comment that says what it prints.
func TestRecipes(t *testing.T) {
	markdown, err := os.ReadFile("../../docs/recipes.md")
	must(t, err)
	blocks := regexp.MustCompile("(?s)```(gp|python)\n(.*?) prints: (.*?\n)```").FindAllStringSubmatch(string(markdown), -1)
	if len(blocks) == 0 {
		t.Fatal("no recipes")
	}
	interpreters := map[string][]string{"gp": {"gp", "-f", "-q", "-D", "parisizemax=1G"}, "python": {"python3", "-"}}
	for _, block := range blocks {
		command, script, want := interpreters[block[1]], block[2], block[3]
		t.Run(block[1], func(t *testing.T) {
			needProgram(t, command[0])
			if got := finish(t, program(t, command[0], command[1:]...), script+"\n"); got.stdout != want {
				t.Errorf("%s\ngot %+v, want %s", script, got, want)
			}
		})
	}
}
