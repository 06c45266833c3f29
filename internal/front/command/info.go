package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/job"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		Usage:     "which database is in use, its format version and what it covers",
		UsageText: "query info [--db FILE]",
		Description: `The database is --db, else $QUADL_DB, else the first that exists of artifacts/coeffs.db, the
one installed with this program, and quadl/coeffs.db in your data folder. Every value can be
computed without one.

Examples:
  query info
  query info --db part.db`,
		Flags: databaseFlags(),
		Action: func(c *cli.Context) error {
			if err := needArguments(c); err != nil {
				return err
			}
			evaluator, err := openEvaluator(c)
			if err != nil {
				return err
			}
			defer evaluator.Close()
			return adviseOnDatabase(c, printInfo(evaluator))
		},
	}
}

func printInfo(evaluator *quadl.Evaluator) error {
	db, err := evaluator.Database()
	if err != nil {
		return err
	}
	text := []byte("database: none; values are computed without stored coefficients (`make coeffs` builds them)\n")
	if db != nil {
		text = fmt.Appendf(nil, "database: %s\nformat version: %d\nsystems: %d, with %.1f MB of coefficients\n",
			db.Path, db.Version, len(db.Systems), float64(db.Bytes)/1e6)
		text = appendCoverage(text, db.Systems)
	}
	return writeOutput(fmt.Appendf(text, "kernel: %v\n", job.Auto.Resolve()))
}

// appendCoverage writes a line for each family, with the weights that are stored for it.
func appendCoverage(text []byte, systems []quadl.System) []byte {
	var names []string
	weights := map[string][]int{}
	for _, system := range systems {
		name := "N = " + system.N
		if system.K%2 == 1 && system.N != "T" {
			name += fmt.Sprintf(", e = %d", system.E)
		}
		if weights[name] == nil {
			names = append(names, name)
		}
		weights[name] = append(weights[name], system.K)
	}
	slices.SortStableFunc(names, func(a, b string) int { // even weights first, as they came
		if oddA, oddB := weights[a][0]%2, weights[b][0]%2; oddA+oddB < 2 {
			return oddA - oddB
		}
		return strings.Compare(a, b)
	})
	for _, name := range names {
		parity := [...]string{"even", "odd"}[weights[name][0]%2]
		text = fmt.Appendf(text, "  %-14s %s k = %s\n", name, parity, runs(weights[name]))
	}
	return text
}

// runs shortens 2, 4, 6, 12 to "2..6, 12".
func runs(weights []int) string {
	var parts []string
	for first := 0; first < len(weights); {
		last := first
		for last+1 < len(weights) && weights[last+1] == weights[last]+2 {
			last++
		}
		part := fmt.Sprint(weights[first])
		if last > first {
			part += fmt.Sprintf("..%d", weights[last])
		}
		parts, first = append(parts, part), last+1
	}
	return strings.Join(parts, ", ")
}
