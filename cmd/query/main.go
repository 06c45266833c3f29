// Query prints exact values of Dirichlet L-functions at negative integers; see docs/query.md.
//
// It computes nothing itself. Each command that prints values states a function (function.go): its
// arguments, its output and the call of package quadl. One value, a range (ranges.go) and a list
// (batch.go) follow from that; workers.go and ordered.go answer many rows at once and print them in order.
package main

import (
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
)

// A query has nothing to save, so after Ctrl-C it waits only long enough to erase its progress.
const grace = 50 * time.Millisecond

// Most queries end before their heap is this large, and so never start the collector.
const heapFloor = 48 << 20

func main() {
	heaptune.Floor(heapFloor, 100)
	cmdline.Main(newApp(), grace)
}

const examples = `Examples:
  query 5 2                          -2/5
  query -23 3                        -48
  query 8 2..26                      a row for each even k
  query 10^12+1 20 --digits 10       a rounded decimal
  query 10^12+1 200 --mod 10^9+7     a residue, far faster than the whole value
  query --bernoulli 1 100            the Bernoulli number B_100
  query --positive 5 2               4/125*Pi^2*sqrt(5), which is L(χ_5, 2)
  query --field 20 2                 -2/5, for the character of Q(√20)
  query --explain --double-check 10^6+1 50
  query char 5.2 1                   any Dirichlet character
  query batch --help                 each command has its own examples`

var commands = []func() *cli.Command{
	batchCommand, tableCommand, charCommand, zetaCommand, cohenCommand, hminusCommand, lambdaCommand, padicCommand,
	coeffsCommand, infoCommand, serveCommand, completionCommand,
}

func newApp() *cli.App {
	app := &cli.App{
		Name:      "query",
		Usage:     "exact values of Dirichlet L-functions at negative integers",
		UsageText: "query [flags] D k\nquery COMMAND [flags] [arguments]",
		Description: `Prints L(χ_D, 1−k) for a fundamental discriminant D, |D| ≤ 10^18, and 1 ≤ k ≤ 10^6.
Numbers are read exactly, and may be written as 10^12+1, 1e12+1 or -10^10-3. D and k may be
ranges A..B, and a quadratic field, such as 2.0.23.1 or x^2+x-1, stands for its discriminant.
Exit status: 0 done, 2 bad input or usage, 1 any other failure.

` + examples,
		Flags:  slices.Concat([]cli.Flag{positiveFlag()}, readingFlags(), bernoulliFlags(), valueFlags()),
		Action: runValue,
	}
	for _, command := range commands {
		app.Commands = append(app.Commands, command())
	}
	return app
}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "a completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: `Examples:
  source <(query completion bash)    in ~/.bashrc
  source <(query completion zsh)     in ~/.zshrc, after compinit
  query completion fish > ~/.config/fish/completions/query.fish`,
		Action: func(c *cli.Context) error {
			if err := needArguments(c, "SHELL"); err != nil {
				return err
			}
			script, err := cmdline.Completion(c.App, c.Args().First(), cmdline.Choices{
				"completion": cmdline.Shells(),
				"format":     notation.StyleNames(),
				"of":         functionNames(),
				"method":     methodNames(),
				"kernel":     job.KernelNames(),
				"level":      notation.LevelNames(),
				"N":          notation.LevelNames(),
				"e":          {"-1", "0", "1"},
			})
			if err == nil {
				err = writeOutput([]byte(script))
			}
			return err
		},
	}
}
