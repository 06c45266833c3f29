package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// gpSession joins the GP blocks of a page: each "? " line is typed, and the others are what it prints.
// The examples in Python and Sage are run by python/tests.
func gpSession(t *testing.T, page string) (typed, printed string) {
	markdown, err := os.ReadFile(page)
	must(t, err)
	for _, block := range regexp.MustCompile("(?s)```gp\n(\\? .*?)```").FindAllSubmatch(markdown, -1) {
		for line := range strings.Lines(string(block[1])) {
			if input, isInput := strings.CutPrefix(line, "? "); isInput {
				typed += input
			} else {
				printed += line
			}
		}
	}
	return typed, printed
}

func runGP(t *testing.T, script string, environment ...string) result {
	needProgram(t, "gp")
	folder, err := filepath.Abs("../../gp")
	must(t, err)
	gp := program(t, "gp", "-f", "-q", "-D", "debugmem=0", "-D", "parisizemax=1G")
	gp.Env = append(gp.Env, environment...)
	must(t, os.Symlink(folder, filepath.Join(gp.Dir, "gp")))
	return finish(t, gp, script)
}

func TestGPExamples(t *testing.T) {
	for _, page := range docPages(t) {
		script, want := gpSession(t, page)
		if script == "" && filepath.Base(page) != "gp.md" {
			continue
		}
		if got := runGP(t, script); want == "" || got != (result{stdout: want}) {
			t.Errorf("%s\n%sgot %+v, want\n%s", page, script, got, want)
		}
	}
}

// Whether query is silent or missing, each line after the first, which reads quadl.gp, must be an error.
func TestGPRecipesFailWhenQueryDoes(t *testing.T) {
	script, _ := gpSession(t, "../../docs/recipes.md")
	for _, command := range []string{"true", "./missing"} {
		got, recipes := runGP(t, script, "QUADL_QUERY="+command), strings.Count(script, "\n")-1
		if got.stdout != "" || recipes < 1 || strings.Count(got.stderr, "user error: quadl: ") != recipes {
			t.Errorf("with %s: got %+v", command, got)
		}
	}
}

func TestShellRecipesFailWhenQueryDoes(t *testing.T) {
	markdown, err := os.ReadFile("../../docs/recipes.md")
	must(t, err)
	examples := consoleExamples(string(markdown))
	if len(examples) == 0 {
		t.Fatal("no recipes")
	}
	for _, e := range examples {
		got := finish(t, program(t, "sh", "-c", `query() { command query "$@" --kernel none; }; `+e.command), "")
		if got.status == 0 || got.stdout != "" || !strings.Contains(got.stderr, "kernel") {
			t.Errorf("$ %s\ngot %+v", e.command, got)
		}
	}
}
