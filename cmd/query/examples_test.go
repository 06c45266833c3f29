package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// An example is a command of a console block, with the lines that follow it.
type example struct{ command, output string }

func consoleExamples(markdown string) []example {
	runnable := regexp.MustCompile(`^((printf|echo) .*\| *)?(query|go run \./cmd/query)( |$)`)
	var examples []example
	inBlock, collecting := false, false
	for line := range strings.Lines(markdown) {
		command, isCommand := strings.CutPrefix(strings.TrimSpace(line), "$ ")
		switch {
		case strings.HasPrefix(line, "```"):
			inBlock, collecting = strings.TrimSpace(line) == "```console", false
		case inBlock && isCommand:
			if collecting = runnable.MatchString(command); collecting {
				examples = append(examples, example{command: command})
			}
		case collecting:
			examples[len(examples)-1].output += line
		}
	}
	return examples
}

func TestDocumentedExamples(t *testing.T) {
	count := 0
	for _, page := range docPages(t) {
		markdown, err := os.ReadFile(page)
		must(t, err)
		examples := consoleExamples(string(markdown))
		count += len(examples)
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			for _, e := range examples {
				got := finish(t, program(t, "sh", "-c", strings.ReplaceAll(e.command, "go run ./cmd/query", "query")), "")
				if got.status != 0 || strings.TrimRight(got.stdout, "\n") != strings.TrimRight(e.output, "\n") {
					t.Errorf("$ %s\n%s%sexit status %d; the page has:\n%s", e.command, got.stdout, got.stderr, got.status, e.output)
				}
			}
		})
	}
	if count < 30 {
		t.Errorf("only %d examples were found", count)
	}
}

func docPages(t *testing.T) []string {
	manual, err := filepath.Glob("../../docs/*.md")
	must(t, err)
	internals, err := filepath.Glob("../../docs/internals/*.md")
	must(t, err)
	return append(append(manual, internals...), "../../README.md")
}
